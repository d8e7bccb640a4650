using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>The routes that withdraw tokens, such as a lost phone's.</summary>
internal static class WithdrawalRoutes
{
    public const string Path = "/api/withdrawals";

    public static void MapWithdrawals(this WebApplication app)
    {
        var withdrawals = app.MapGroup(Path).RequireAuthorization(AccessPolicies.Dispatchers);
        withdrawals.MapGet("", ListAsync).Gives<Withdrawal[]>("What has been withdrawn, when and by whom");
        withdrawals
            .MapPost("", WithdrawAsync)
            .WithMetadata(
                new ApiDocument.Body(
                    "A recovery and a crew, a name, or a token",
                    """{"recovery": "storm", "crew": "C7"}""",
                    "application/json"
                )
            )
            .Gives<Withdrawn>("Withdraws a token, or all that a crew or a name has been given so far, on every node");
    }

    private static async Task<IResult> ListAsync(Caller caller, WithdrawnTokenTable table, CancellationToken cancel) =>
        ReadRoutes.Ok((await table.ListAsync(cancel)).Where(withdrawal => MayWithdraw(caller, withdrawal.Subject)));

    private static async Task<IResult> WithdrawAsync(
        HttpRequest request,
        Caller caller,
        Withdrawals withdrawals,
        ReadModel model,
        CancellationToken cancel
    )
    {
        var body = await SmallJsonBody.ReadAsync(request);
        var subject = SubjectOf(body);
        if (!MayWithdraw(caller, subject))
        {
            return ProblemResults.WrongRecovery(caller);
        }

        // The tokens are withdrawn all the same, since a crew may have one before it has joined.
        List<string> warnings = [];
        if (body.Text("crew") is { } crew)
        {
            var state = await model.StateAsync(RecoveryId.From(body.Id("recovery")));
            if (state is null || !state.Crews.ContainsKey(new CrewId(crew)))
            {
                warnings.Add(
                    $"That recovery has no crew {Words.Quote(crew)}. "
                        + "If an id is mistyped, the token that you meant still works."
                );
            }
        }

        var withdrawal = await withdrawals.AddAsync(subject, caller.Name, cancel);
        return ReadRoutes.Ok(new Withdrawn(withdrawal.Subject, withdrawal.Time, warnings));
    }

    private static string SubjectOf(JsonRow body)
    {
        var given = (
            Recovery: body.Text("recovery"),
            Crew: body.OptionalId("crew"),
            Name: body.OptionalId("name"),
            Token: body.Text("token")
        );
        body.Faults.ThrowIfAny();
        return given switch
        {
            ({ } recovery, { } crew, null, null) => Withdrawals.OfCrew(RecoveryId.From(recovery), new CrewId(crew)),
            (null, null, { } name, null) => Withdrawals.OfName(name),
            (null, null, null, { } connection) => Withdrawals.OfToken(
                TokenValidator.IdOf(
                    TokenValidator.Parse(connection.Split("#token=")[^1])
                        ?? throw new InvalidInputException("'token' is no token, nor a link with one.")
                )
            ),
            _ => throw new InvalidInputException("Give 'recovery' and 'crew', or 'name', or 'token'."),
        };
    }

    /// <summary>A dispatcher of one recovery may withdraw the tokens of its crews alone.</summary>
    private static bool MayWithdraw(Caller caller, string subject) =>
        caller.Recovery is not { } own
        || subject.StartsWith(Withdrawals.OfCrew(own, new CrewId("")), StringComparison.Ordinal);

    internal sealed record Withdrawn(string Subject, DateTimeOffset Time, IReadOnlyList<string> Warnings);
}
