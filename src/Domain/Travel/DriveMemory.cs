using System.Runtime.CompilerServices;

namespace Recovery.Domain;

/// <summary>
/// Keeps the drives between jobs from one decision to the next. Each place has a row and a column, and a drive is
/// worked out when it is first asked for.
/// </summary>
internal sealed class DriveMemory
{
    /// <summary>The table of so many places takes 256 MB. With more, each drive is worked out anew.</summary>
    private const int MaxColumns = 8000;

    private const int MinColumns = 64;

    /// <summary>Room for the jobs that will come, before the table must be begun again.</summary>
    private const double Growth = 1.5;

    private readonly Lock gate = new();
    private Dictionary<Place, (int Column, float[] Row)> known = [];
    private int columns;

    /// <param name="hoursOf">By the numbers of the sites: the jobs, and then the crews.</param>
    public RememberedDrives For(Place?[] jobs, int crews, Func<int, int, float> hoursOf)
    {
        var places = jobs.OfType<Place>().Distinct().ToList();
        if (places.Count > MaxColumns)
        {
            return new RememberedDrives([], [], hoursOf);
        }

        lock (gate)
        {
            if (known.Count + places.Count(place => !known.ContainsKey(place)) > columns)
            {
                known = [];
                columns = (int)Math.Clamp(Growth * places.Count, MinColumns, MaxColumns);
            }

            places
                .FindAll(place => !known.ContainsKey(place))
                .ForEach(place => known[place] = (known.Count, new float[columns]));
            return new RememberedDrives(
                [.. jobs.Select(place => place is null ? null : known[place].Row), .. new float[]?[crews]],
                [.. jobs.Select(place => place is null ? -1 : known[place].Column)],
                hoursOf
            )
            {
                Columns = columns,
            };
        }
    }
}

/// <summary>One decision's view of a <see cref="DriveMemory"/>. Threads that race write the same number.</summary>
/// <param name="rows">By site. A crew gets one when it is first asked about.</param>
/// <param name="columns">By job; negative for one with no place.</param>
internal sealed class RememberedDrives(float[]?[] rows, int[] columns, Func<int, int, float> hoursOf)
{
    public int Columns { get; init; }

    /// <summary>A drive is kept with a minus sign, so that a new row of zeros knows none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Hours(int from, int to) =>
        (uint)to < (uint)columns.Length
        && columns[to] >= 0
        && rows[from] is { } row
        && float.IsNegative(row[columns[to]])
            ? -row[columns[to]]
            : WorkOut(from, to);

    private float WorkOut(int from, int to)
    {
        var hours = hoursOf(from, to);
        if (to < columns.Length && columns[to] >= 0)
        {
            var row = rows[from] ??= new float[Columns];
            row[columns[to]] = -hours;
        }

        return hours;
    }
}
