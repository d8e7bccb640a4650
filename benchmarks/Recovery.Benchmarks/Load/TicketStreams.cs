namespace Recovery.Benchmarks;

/// <summary>Endless streams of events, by their number, in which a thousand tickets are open at any time.</summary>
internal static class TicketStreams
{
    private const int Open = 1000;

    /// <summary>After the first thousand, every other event ends the oldest ticket.</summary>
    public static object ComeAndGo(int number) =>
        number >= Open && number % 2 == 1
            ? new
            {
                id = $"e{number}",
                type = "repair.completed",
                component = $"T{(number - Open) / 2}",
            }
            : Ticket(number, number < Open ? number : (number + Open) / 2);

    /// <summary>
    /// After the first thousand, each ten events are two new tickets, a cancellation, a merger and six amendments. One
    /// amendment makes a ticket wait for another, and one puts it behind another.
    /// </summary>
    public static object Amended(int number)
    {
        if (number < Open)
        {
            return Ticket(number, number);
        }

        var oldest = (number - Open) / 10 * 2;
        var some = oldest + 20 + (number * 37 % (Open - 20));
        var id = $"e{number}";
        var type = "job.amended";
        var component = $"T{some}";
        var note = $"Call {number}";
        return (number % 10) switch
        {
            0 or 1 => Ticket(number, oldest + Open + (number % 10)),
            2 => new
            {
                id,
                type = "job.cancelled",
                component = $"T{oldest}",
            },
            3 => new
            {
                id,
                type = "job.merged",
                component = $"T{oldest + 1}",
                into = $"T{oldest + (Open / 2)}",
            },
            4 => new
            {
                id,
                type,
                component,
                note,
                after = $"T{some - 11}",
            },
            5 => new
            {
                id,
                type,
                component,
                note,
                parent = $"T{some - 13}",
            },
            6 => new
            {
                id,
                type,
                component,
                note,
            },
            7 => new
            {
                id,
                type,
                component,
                note,
                repair_hours = 1 + (number % 7),
            },
            _ => new
            {
                id,
                type,
                component,
                note,
                customers = 1 + (number % 199),
            },
        };
    }

    private static object Ticket(int number, int ticket) =>
        new
        {
            id = $"e{number}",
            type = "outage.reported",
            component = $"T{ticket}",
            customers = 1 + (number % 199),
            lat = 37 + (number % 101 / 200.0),
            lon = -122 + (number % 103 / 200.0),
        };
}
