using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>Components and their links. Components are numbered in the order of their ids, whatever the order of the rows.</summary>
public sealed class Network
{
    private readonly Dictionary<ComponentId, int> indexes;
    private readonly int[][] neighbours;
    private readonly bool[] reachable;

    /// <param name="components">With unique ids, and links only to one another.</param>
    public Network(IEnumerable<Component> components)
    {
        Components = [.. components.OrderBy(component => component.Id)];
        indexes = Components.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Sources = [.. Enumerable.Range(0, Components.Length).Where(index => Components[index].IsSource)];

        var links = Components.Select(_ => new List<int>(2)).ToArray();
        foreach (var (index, component) in Components.Index())
        {
            foreach (var other in component.ConnectsTo.Select(IndexOf).Where(other => other != index))
            {
                links[index].Add(other);
                links[other].Add(index);
            }
        }

        neighbours = Array.ConvertAll(links, SortedOnce);
        reachable = Energized([.. Components.Select(component => component.IsOpen)]);
        Customers = Enumerable.Range(0, Components.Length).Sum(CustomersAt);
        UnreachableCustomers = Components.Where((_, index) => !reachable[index]).Sum(component => component.Customers);
    }

    public ImmutableArray<Component> Components { get; }

    public ImmutableArray<int> Sources { get; }

    /// <summary>The customers who have power when nothing is damaged.</summary>
    public double Customers { get; }

    /// <summary>Customers with no path to a source at opening, even with all repaired. They are left out of every measure.</summary>
    public double UnreachableCustomers { get; }

    public Component? Find(ComponentId id) => indexes.TryGetValue(id, out var index) ? Components[index] : null;

    public int IndexOf(ComponentId id) => indexes[id];

    public ReadOnlySpan<int> NeighboursOf(int index) => neighbours[index];

    /// <summary>The customers at a component who count in the measures.</summary>
    public double CustomersAt(int index) => reachable[index] ? Components[index].Customers : 0;

    /// <summary>Which components a path joins to a source, with no component of the path <paramref name="cut"/>.</summary>
    internal bool[] Energized(bool[] cut)
    {
        var energized = new bool[Components.Length];
        var frontier = new Stack<int>(Sources);
        while (frontier.TryPop(out var index))
        {
            if (!cut[index] && !energized[index])
            {
                energized[index] = true;
                foreach (var neighbour in neighbours[index])
                {
                    frontier.Push(neighbour);
                }
            }
        }

        return energized;
    }

    private static int[] SortedOnce(List<int> linked)
    {
        linked.Sort();
        var previous = -1;
        linked.RemoveAll(other => previous == (previous = other));
        return [.. linked];
    }
}
