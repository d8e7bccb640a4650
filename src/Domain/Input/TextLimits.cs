using System.Diagnostics.CodeAnalysis;

namespace Recovery.Domain;

/// <summary>
/// How many characters each of a user's texts may have. Plans repeat them, so none may be of any length.
/// </summary>
internal static class TextLimits
{
    /// <summary>An id, a source, a skill or the name of a token's holder.</summary>
    public const int Id = 256;

    /// <summary>The reason that a sender gives.</summary>
    public const int Reason = 500;

    /// <summary>A reason in a plan, or the cause of a failure. It may quote a sender's reason, or some ids.</summary>
    public const int Explanation = 1000;

    public const int SkillsOfCrew = 100;

    public const int Note = 2000;

    /// <summary>An address, or the description of a hazard.</summary>
    public const int Label = 500;

    /// <summary>The ids in one job's <c>after</c>.</summary>
    public const int Prerequisites = 1000;

    /// <summary>
    /// The event with its reason cut short. A block is a matter of safety, so no reason gets an event refused.
    /// </summary>
    public static RecoveryEvent WithShortReason(this RecoveryEvent happened) => happened.Type.WithTextsCut(happened);

    [return: NotNullIfNotNull(nameof(reason))]
    public static string? Shortened(string? reason) =>
        reason is { Length: > Reason } ? Words.Cut(reason, Reason) : reason;

    /// <summary>
    /// The plan with its reasons cut short. A case, or an entry of the first format, may hold longer texts.
    /// </summary>
    /// <remarks>A plan that is read from a damaged log may lack a row or a reason.</remarks>
    public static Plan WithShortReasons(this Plan plan) =>
        plan with
        {
            Assignments =
            [
                .. plan.Assignments.Select(row =>
                    row is { Reason.Length: > Explanation }
                        ? row with
                        {
                            Reason = Words.Cut(row.Reason, Explanation),
                        }
                        : row
                ),
            ],
            Waiting =
            [
                .. plan.Waiting.Select(row =>
                    row is { Reason.Length: > Explanation }
                        ? row with
                        {
                            Reason = Words.Cut(row.Reason, Explanation),
                        }
                        : row
                ),
            ],
        };

    /// <summary>
    /// Why the event's skills are too long or too many; null if they are not. A skill that is cut would match no
    /// crew's.
    /// </summary>
    public static string? SkillsOverLimit(RecoveryEvent happened)
    {
        var skills = happened.Type.SkillsIn(happened).ToList();
        if (skills.Count > SkillsOfCrew)
        {
            return $"A crew has at most {SkillsOfCrew} skills. For a crew that has all, list none.";
        }

        return skills.FirstOrDefault(skill => skill.Length > Id) is { } tooLong
            ? $"skill {Words.Quote(tooLong)} is too long. Use at most {Id} characters."
            : null;
    }
}
