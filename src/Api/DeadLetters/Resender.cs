using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;

namespace Recovery.Api;

/// <summary>
/// Offers dead letters to the planners again. Their events keep their ids, so what is stored already is a duplicate.
/// </summary>
internal sealed class Resender(SubmissionService submissions, DeadLetterTable table, MessageReader reader)
{
    /// <summary>Those that are taken leave the table, and the others get their new cause.</summary>
    /// <param name="letters">Of one recovery, each with its message, in the order in which to offer them.</param>
    /// <returns>Those that are refused still.</returns>
    /// <exception cref="JournalUnavailableException">The journal failed, or took too long.</exception>
    public async Task<List<DeadLetter>> ResendAsync(IReadOnlyList<DeadLetter> letters, CancellationToken cancel)
    {
        if (letters.Count == 0)
        {
            return [];
        }

        var arrivals = new List<List<Arrival>>();
        foreach (var letter in letters)
        {
            arrivals.Add(await ArrivalsOfAsync(letter));
        }

        List<Report> reports = [.. arrivals.SelectMany(own => own).Select(arrival => arrival.Report).OfType<Report>()];
        var verdicts = MessagePart.NewVerdicts();
        foreach (var batch in reports.Chunk(WriteRoutes.MaxInWrite))
        {
            var answer = await submissions.SubmitAsync(letters[0].Recovery, batch, cancel);
            foreach (var (report, verdict) in batch.Zip(answer.Verdicts))
            {
                verdicts[report] = verdict;
            }
        }

        var outcomes = letters
            .Zip(arrivals, (letter, own) => (Letter: letter, Cause: MessagePart.CauseOf(own, verdicts)))
            .ToList();
        await table.ResolveAsync(outcomes.Select(outcome => (outcome.Letter.Number, outcome.Cause)), cancel);
        return
        [
            .. outcomes
                .Where(outcome => outcome.Cause is not null)
                .Select(outcome => outcome.Letter with { Cause = outcome.Cause! }),
        ];
    }

    private async Task<List<Arrival>> ArrivalsOfAsync(DeadLetter letter)
    {
        if (letter.Place is null)
        {
            var report = ReportReader.Read(Json.Parse(letter.Message), new Origin(letter.Recovery.Value, ""));
            return [new Arrival(report with { By = letter.By }, null)];
        }

        // A later release may read the message as being for another recovery than this one did.
        var parts = await reader.PartsOfAsync(StoredMessage.Read(letter.Message!));
        return parts.Find(part => part.Recovery == letter.Recovery)?.Arrivals
            ??
            [
                new Arrival(
                    null,
                    new Refused(
                        Refusal.Invalid,
                        "The message is for another recovery. Send it to the events topic again."
                    )
                ),
            ];
    }
}
