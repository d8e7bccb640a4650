using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Follows the commands of an OpenDSS script that shape a circuit. It solves nothing, runs nothing and writes nothing.
/// </summary>
internal sealed partial class DssScript(NetworkBuilder builder, DssFiles files)
{
    private const int DeepestRedirect = 32;

    /// <summary>Making a pattern takes about as long as so many lines.</summary>
    private const int StepsOfPattern = 200;

    /// <summary>In OpenDSS's order, on which abbreviations depend.</summary>
    private static readonly string[] Commands = (
        "new edit more m ~ select save show solve enable disable plot reset compile "
        + "set dump open close redirect help quit ? next "
        + "panel sample clear about calcvoltagebases setkvbase buscoords latlongcoords "
        + "batchedit setbusxy var cd remove clearall allocateloads estimate reconductor rephase"
    ).Split(' ');

    private readonly Dictionary<string, string> variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> reading = [];
    private DssElement? active;
    private string folder = "";
    private long steps;

    public OrderedDictionary<string, DssElement> Elements { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, FilePoint> Points { get; } = new(StringComparer.OrdinalIgnoreCase);

    public DssSettings Settings { get; private set; } = new();

    public static bool Is(InputFile file) =>
        Command().IsMatch(file.Text) || Path.GetExtension(file.Path).Equals(".dss", StringComparison.OrdinalIgnoreCase);

    public static bool DefinesCircuit(InputFile file) => file.Extension == ".dss" && NewCircuit().IsMatch(file.Text);

    /// <summary>Are its lines a bus and two numbers?</summary>
    public static bool HoldsCoordinates(InputFile file) =>
        !Command().IsMatch(file.Text) && LinesOf(file).Take(30).Any(line => PointIn(line.Words) is not null);

    public DssElement? Named(string type, string? name) =>
        name is null ? null : Elements.GetValueOrDefault($"{type}.{name}");

    public void Run(InputFile file, string from)
    {
        var path = Path.GetFullPath(file.Path);
        if (reading.Contains(path) || reading.Count == DeepestRedirect)
        {
            throw new InvalidInputException(
                from,
                reading.Contains(path)
                    ? "Redirect loop: "
                        + string.Join(
                            " > ",
                            reading.SkipWhile(open => open != path).Append(path).Select(Path.GetFileName)
                        )
                        + ". Remove one of the redirects."
                    : $"Redirects nest more than {DeepestRedirect} deep. Flatten them, or remove a loop."
            );
        }

        // Most such text is in comments, which are no reason to refuse a model.
        if (
            file.Spelling.CodePage is null
            && file.Bytes is not [0xFF or 0xFE, ..]
            && !System.Text.Unicode.Utf8.IsValid(file.Bytes)
        )
        {
            builder.Assumed.Add(
                $"{Path.GetFileName(path)} is not Unicode, and is read as Windows-1252. "
                    + $"If names look wrong, set {builder.Wording.Name("encoding")}."
            );
        }

        reading.Add(path);
        folder = Path.GetDirectoryName(path)!;
        foreach (var (number, words) in LinesOf(file))
        {
            var at = $"{file.Path}, line {number}";
            Count(1, at);
            Follow(variables.Count == 0 ? words : words.ConvertAll(word => Expanded(word, at)), at);
        }

        builder.Warnings.AddRange(file.Warnings);
        reading.Remove(path);
    }

    public void ReadCoordinates(InputFile file, bool isLatitudeFirst = false)
    {
        builder.Unit = isLatitudeFirst ? CoordinateUnit.Degrees : builder.Unit;
        foreach (var (number, words) in LinesOf(file))
        {
            Count(1, file.Path);
            if (PointIn(words) is var (x, y))
            {
                Points[words[0].Value.Split('.')[0]] = isLatitudeFirst ? new FilePoint(y, x) : new FilePoint(x, y);
            }
            else if (number > 1)
            {
                builder.PassOver("line of coordinates without a bus and two numbers");
            }
        }
    }

    private static FilePoint? PointIn(List<DssWord> words) =>
        words is [_, var across, var up, ..]
        && DssLine.Number(across.Value) is { } x
        && DssLine.Number(up.Value) is { } y
            ? new FilePoint(x, y)
            : null;

    private static IEnumerable<(int Number, List<DssWord> Words)> LinesOf(InputFile file)
    {
        var inComment = false;
        foreach (var (index, text) in LimitedText.Lines(file.Path, TextFile.WithLineFeeds(file.Text)).Index())
        {
            var line = text.TrimStart();
            if (inComment || line.StartsWith("/*", StringComparison.Ordinal))
            {
                inComment = !line.Contains("*/", StringComparison.Ordinal);
            }
            else if (DssLine.Split(line is ['~', .. var rest] ? $"~ {rest}" : line) is [_, ..] words)
            {
                yield return (index + 1, words);
            }
        }
    }

    private void Count(int more, string at)
    {
        steps += more;
        Limit.ScriptSteps.Check(steps, at);
    }

    private DssWord Expanded(DssWord word, string at)
    {
        if (word.Value is not ['@', ..])
        {
            return word;
        }

        var parts = word.Value.Split('.', 2);
        if (!variables.TryGetValue(parts[0], out var value))
        {
            return word;
        }

        files.Count(value.Length, at);
        return word with { Value = string.Join('.', [value, .. parts[1..]]) };
    }

    private void Follow(List<DssWord> words, string at)
    {
        if (words[0].Name is { } path)
        {
            // Line.L1.length=2 edits that line, and length=2 the last object.
            var dot = path.LastIndexOf('.');
            Edit(
                dot < 0 ? active : Find(path[..dot], at),
                [words[0] with { Name = path[(dot + 1)..] }, .. words[1..]],
                at
            );
            return;
        }

        var command = Commands.ElementAtOrDefault(DssLine.IndexIn(Commands, words[0].Value));
        var target = words.ElementAtOrDefault(1).Value ?? "";
        var rest = words.Skip(2).ToList();
        switch (command)
        {
            case "new":
                Edit(Create(target, at), rest, at);
                break;
            case "edit" or "select":
                Edit(Find(target, at), command == "edit" ? rest : [], at);
                break;
            case "more" or "m" or "~":
                Edit(active, words[1..], at);
                break;
            case "enable" or "disable" or "batchedit":
                foreach (var element in Matching(target, isPattern: command == "batchedit", at))
                {
                    Count(rest.Count, at);
                    Edit(
                        element,
                        command == "batchedit" ? rest : [new DssWord("enabled", command == "enable" ? "yes" : "no")],
                        at
                    );
                }

                break;
            case "open" or "close":
                Switch(Find(target, at), command == "open", rest);
                break;
            case "redirect" or "compile":
                Redirect(target, staysThere: command == "compile", at);
                break;
            case "buscoords" or "latlongcoords" when files.Find(folder, target) is { } found:
                ReadCoordinates(files.Read(found, at), command == "latlongcoords");
                break;
            case "buscoords" or "latlongcoords":
                builder.Warnings.Add($"{at}: there is no file of coordinates {Words.Quote(target)}.");
                break;
            case "setbusxy" when PointIn(words[1..]) is { } point:
                Points[target] = point;
                break;
            case "var":
                words
                    .Where(word => word.Name is ['@', ..])
                    .ToList()
                    .ForEach(word => variables[word.Name!] = word.Value);
                break;
            case "cd"
            or "set"
                when command == "cd"
                    || "datapath".Equals(words.ElementAtOrDefault(1).Name, StringComparison.OrdinalIgnoreCase):
                folder = files.FindFolder(folder, target) ?? folder;
                break;
            case "set" or "solve" when words.Exists(word => DssSettings.NameOf(word) is not null):
                words.ForEach(word => SetOption(word, at));
                break;
            case "allocateloads" or "estimate" or "reconductor" or "rephase":
                builder.MarkUnread($"the command {words[0].Value}", at: null);
                break;
            case "clear" or "clearall":
                Settings = Settings.Cleared();
                Elements.Clear();
                Points.Clear();
                break;
            case "remove":
                builder.Warnings.Add(
                    $"{at}: Remove is not followed, so what it would take out is still in the network."
                );
                builder.MarkUnread("the command Remove", at: null);
                break;
            default:
                builder.PassOver($"command {command ?? Words.Quote(words[0].Value.ToLowerInvariant())}");
                break;
        }
    }

    private void SetOption(DssWord word, string at)
    {
        Settings.Set(word);

        // These two change the loads that there are so far.
        if (DssSettings.NameOf(word) is { } option and ("allocationfactors" or "cfactors"))
        {
            foreach (var load in Matching("Load.*", isPattern: false, at))
            {
                load.Edit([word with { Name = option[..^1] }], at, Named, builder.Faults);
            }
        }
    }

    private void Redirect(string name, bool staysThere, string at)
    {
        var before = folder;
        var path = files.Find(folder, name);
        if (path is null)
        {
            var cure = files.AreSent ? "Send it with the others" : "Put it beside the script";
            builder.Faults.Add(
                at,
                $"There is no file {Words.Quote(name)} to redirect to. {cure}, or remove the line."
            );
        }
        else if (files.IsOnlyNamesake(path, folder, name) && reading.Contains(Path.GetFullPath(path)))
        {
            // The IEEE feeders reach their shared line codes so, and a form cannot hold two files of one name.
            builder.Warnings.Add(
                $"{at}: the file {Words.Quote(name)} of another folder was not sent, so what it defines is missing. "
                    + "If the model needs it, send it in place of this file, or send a zip of both folders."
            );
        }
        else
        {
            Run(files.Read(path, at), at);
        }

        folder = staysThere ? folder : before;
    }

    private DssElement? Create(string id, string at)
    {
        var (type, name) = id.Split('.', 2) is [var first, var second] ? (first, second) : (active?.Type ?? "", id);
        (type, name) = type.Equals("circuit", StringComparison.OrdinalIgnoreCase)
            ? ("Vsource", "source")
            : (type, name);
        if (type.Length == 0 || name.Length == 0)
        {
            builder.Faults.Add(
                at,
                $"New {Words.Quote(id)} does not name a class and an object. Write it as in New Line.L1"
            );
            return null;
        }

        if (Elements.TryGetValue($"{type}.{name}", out var known) && known.Type is "Line" or "Transformer" or "Load")
        {
            builder.Warnings.Add($"{at}: {known.Id} is defined again after {known.Where}. The two are taken as one.");
        }

        known ??= new DssElement(type, name, at);
        Elements[$"{type}.{name}"] = known;
        Limit.Components.Check(Elements.Count, at);
        return known;
    }

    private DssElement? Find(string id, string at)
    {
        var element = Elements.GetValueOrDefault(
            id.StartsWith("circuit.", StringComparison.OrdinalIgnoreCase) ? "Vsource.source" : id
        ) ?? Elements.GetValueOrDefault($"{active?.Type}.{id}");
        if (element is null && id.Split('.')[0].ToUpperInvariant() is "LINE" or "TRANSFORMER" or "LOAD" or "REACTOR")
        {
            builder.Warnings.Add($"{at}: {Words.Quote(id)} has not been defined, so the line changes nothing.");
        }

        return element;
    }

    private List<DssElement> Matching(string target, bool isPattern, string at)
    {
        if (target.Split('.', 2) is not [var type, var name] || (!isPattern && name != "*"))
        {
            return Find(target, at) is { } element ? [element] : [];
        }

        Count(StepsOfPattern + Elements.Count, at);
        try
        {
            var pattern = new Regex(
                name == "*" ? "" : name,
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
            );
            return
            [
                .. Elements.Values.Where(element =>
                    element.Type.Equals(type, StringComparison.OrdinalIgnoreCase) && pattern.IsMatch(element.Name)
                ),
            ];
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            builder.Faults.Add(
                at,
                $"The pattern {Words.Quote(name)} cannot be used. Write a plain regular expression."
            );
            return [];
        }
    }

    private void Edit(DssElement? element, IEnumerable<DssWord> words, string at)
    {
        active = element;
        element?.Edit(words, at, Named, builder.Faults);
    }

    private static void Switch(DssElement? element, bool open, List<DssWord> words)
    {
        int At(int index) => (int)(DssLine.Number(words.ElementAtOrDefault(index).Value ?? "") ?? 0);

        element?.Switch(Math.Clamp(At(0), 1, byte.MaxValue), At(1), open);
    }

    [GeneratedRegex(
        @"^[ \t]*(new[ \t]+(object[ \t]*=[ \t]*)?""?\w+\.|(redirect|compile)[ \t]+\S)",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex Command();

    [GeneratedRegex(
        @"^[ \t]*new[ \t]+(object[ \t]*=[ \t]*)?""?circuit\.",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex NewCircuit();
}
