namespace Recovery.Projections;

/// <summary>Each measure of the after-action page, for a reader who is no reliability engineer.</summary>
internal static class DefinitionSection
{
    private static readonly string[][] Definitions =
    [
        ["Customer-hours", "The hours without power, summed over all customers. 100 customers for 3 hours are 300."],
        ["Customer minutes interrupted", "The same in minutes."],
        ["Customers interrupted", "How many lost power. One who lost it twice counts twice."],
        ["Interruptions", "The jobs that took customers' power, and the trips and switchings that no job explains."],
        ["Feeder", "All that is normally supplied through one line from a source or a substation, named for its head."],
        ["Most out at once", "The most customers who were without power at the same moment."],
        ["Out at the end", "The customers who still had no power when the log ends."],
        ["Momentary interruption", "One of five minutes or less. SAIDI, SAIFI and CAIDI leave these out."],
        ["SAIDI", "The minutes without power of the average customer, counting also those who never lost it."],
        ["SAIFI", "How often the average customer lost power."],
        ["CAIDI", "How many minutes an interruption lasted, on average."],
        ["MAIFI", "How often the average customer had a momentary interruption."],
        ["Hours to a share", "From the start until that share of customers had power, and did not lose it again."],
        ["Benefit", "The customers with power, averaged over the whole recovery. Higher is better."],
        ["Hours open", "From the report of a job to its end."],
        ["Hours of work", "The time that crews spent on site and on duty."],
        ["Hours on the way", "From when a crew was sent until its work began."],
        [
            "Within, earlier, later",
            "An estimate is a range that should hold four times in five. These are the shares of outcomes inside it, "
                + "before it and after it.",
        ],
        ["Median error", "Half of the estimates were nearer than this to what came."],
        ["Time to tell customers", "One cautious time of restoration, which changes only when it is plainly wrong."],
        [
            "Sigma",
            "How much repair times vary. At 0.5, four in five lie within a factor of 1.9 of the median; at 1, of 3.6.",
        ],
        [
            "Exponential, lognormal",
            "Two models of repair times. Each figure is the widest gap between the model's share of finished "
                + "repairs and the log's, so smaller is better.",
        ],
    ];

    public static ReportSection Section { get; } =
        new("What the measures mean", [], [new("", ["Measure", "Meaning"], Definitions) { IsText = true }], []);
}
