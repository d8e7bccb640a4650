using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class PrepareCommand : Command
{
    private readonly Terminal terminal;
    private readonly FileFormatFlags spelling = new();
    private readonly HazardFlags hazards = new(isOptional: true);
    private readonly Argument<string> folder = CaseFlags.CaseArgument();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string?> crews = Flags.Text(
        "--crews",
        "N,...",
        "The numbers of crews to try, the case's own included"
    );
    private readonly Option<string?> offers = Flags.Text(
        "--offers",
        "FILE",
        "Or a table of company,crews,skills,arrival_hours,hourly_cost,cost_to_come"
    );
    private readonly Option<double?> lead = Flags.Number<double>(
        "--lead-hours",
        "From the asking until repairs can begin. It is taken off each offer's arrival_hours [default: 0]",
        0,
        1000
    );
    private readonly Option<string?> yards = Flags.Text(
        "--yards",
        "FILE",
        "Where visiting crews could be staged: a table of yard,lat,lon,room"
    );
    private readonly Option<string?> target = Flags.Text(
        "--target",
        "SHARE",
        "Of those who lose power, the share that must be back [default: 90%]"
    );
    private readonly Option<double?> within = Flags.Number<double>("--within", "In hours [default: 72]", 0, 1e5);
    private readonly Option<string?> confidence = Flags.Text(
        "--confidence",
        "SHARE",
        "The chance with which the target must be met [default: 0.8]"
    );
    private readonly Option<int?> scenarios = Flags.Number<int>("--scenarios", "To draw [default: 200]", 1, 100_000);
    private readonly Option<long?> seed = Flags.Number<long>("--seed", "That of the first scenario [default: 1]");
    private readonly Option<bool> noSwitching = new("--no-switching") { Description = "Count on no switching" };
    private readonly Option<string?> report = Flags.Text("--report", "FILE", "Write a page with charts and a map");
    private readonly Option<string?> output = Flags.Text("--out", "FILE", "Write the recommended crews as a crews.csv");

    public PrepareCommand(Terminal terminal)
        : base("prepare", "Before a storm: how many crews to ask for, and where to put them")
    {
        this.terminal = terminal;
        Add(folder);
        this.AddAll([crews, offers, lead, yards, target, within, confidence, scenarios, seed, noSwitching]);
        this.AddAll([report, output, json, .. hazards.Options, .. spelling.Options]);
        SetAction((args, cancel) => Task.Run(() => Run(args, cancel), cancel));
    }

    private static double ShareIn(ParseResult args, Option<string?> option, double usual)
    {
        if (args.GetValue(option)?.Trim() is not { } text)
        {
            return usual;
        }

        var digits = text.TrimEnd('%', ' ').Replace(',', '.');
        var isNumber = double.TryParse(digits, CultureInfo.InvariantCulture, out var number);
        var share = text.EndsWith('%') || number > 1 ? number / 100 : number;
        return isNumber && share is > 0 and <= 1
            ? share
            : throw new InvalidInputException(option.Name, $"{Words.Quote(text)} is not a share. Write 90% or 0.9.");
    }

    private void Run(ParseResult args, CancellationToken cancel)
    {
        if (args.Has(crews) == args.Has(offers) || (args.Has(lead) && !args.Has(offers)))
        {
            throw new InvalidInputException("Give either --crews 10,20,40, or --offers FILE and perhaps --lead-hours.");
        }

        var name = args.GetRequiredValue(folder);
        var builtIn = BuiltInCase.Named(name);
        var files = builtIn is null ? CaseFiles.ReadFolder(name, spelling.Read(args), withDamage: false) : null;
        files?.Warnings.ToList().ForEach(terminal.Warn);
        var opening = files?.Case ?? builtIn!.Usual;
        var hazard = HazardIn(args, opening.Network, builtIn);
        IEnumerable<Damage> DamageFor(long drawn) => hazard?.DamageFor(drawn) ?? builtIn!.Draw(drawn, false).Damage;
        var question = QuestionIn(args, opening, DamageFor);
        using var page = OutputFile.At(args.GetValue(report));
        using var table = OutputFile.At(args.GetValue(output));
        var (preparation, view) = terminal.WithProgress("Simulating", done =>
        {
            var tried = new Preparation(question, done, cancel);
            return (tried, new PreparationView(hazard?.Title ?? builtIn!.Title, tried));
        });

        var title = builtIn?.Title ?? new DirectoryInfo(name).Name;
        page?.Content.Write(Encoding.UTF8.GetBytes(PreparationPage.Write(title, view, preparation, hazard?.Fitted)));
        page?.Commit();
        if (table is not null)
        {
            WriteCrews(table, preparation, args.GetValue(lead) ?? 0);
        }

        Print(view, hazard?.Fitted, args.GetValue(json));
    }

    /// <summary>Null for a built-in case's own damage.</summary>
    private Hazard? HazardIn(ParseResult args, Network network, BuiltInCase? builtIn)
    {
        if (network.Components.IsEmpty)
        {
            throw new InvalidInputException("The case has no components to damage. Import a network first.");
        }

        var hazard = hazards.HasHazard(args)
            ? hazards.Read(args, network, builtIn == BuiltInCase.Earthquake, spelling.Read(args), terminal.Warn)
            : hazards.OfChances(args, network);
        if (hazard is null && builtIn is null)
        {
            throw new InvalidInputException(
                "Give a hazard, such as --wind 60-80mph with --history, or give components.csv a damage_chance."
            );
        }

        if (hazard?.Draw(1).Where(hit => hit.Chance is null).Select(hit => hit.Component.Value).ToList() is [_, ..] ids)
        {
            var count = Words.Count(ids.Count, "component");
            terminal.Warn($"{count} outside the forecast or with no place, and never damaged: {Words.Few(ids)}.");
        }

        return hazard;
    }

    private PreparationQuestion QuestionIn(ParseResult args, Case opening, Func<long, IEnumerable<Damage>> damageFor)
    {
        var hours = args.GetValue(within) ?? 72;
        var wanted = new RestorationTarget(ShareIn(args, target, 0.9), hours, ShareIn(args, confidence, 0.8));
        var question = new PreparationQuestion(opening, damageFor, wanted)
        {
            Scenarios = args.GetValue(scenarios) ?? 200,
            Policy = new PolicyOptions { Seed = args.GetValue(seed) ?? 1, Switching = !args.GetValue(noSwitching) },
            Counts = [.. CaseFlags.CrewCountsIn(args.GetValue(crews))],
            Offers = RowsOf(args, offers, Columns.Offers, row => Offer.Read(row, args.GetValue(lead) ?? 0)),
            Yards = RowsOf(args, yards, Columns.Yards, row => Yard.Read(row, opening.Network)),
        };
        if (question.Yards.CountBy(yard => yard.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InvalidInputException(args.GetValue(yards)!, $"{Words.Quote(twice)} has two rows. Keep one.");
        }

        return question.Counts.Count + question.Offers.Count > 0
            ? question
            : throw new InvalidInputException(crews.Name, "The list is empty. Write it as in 10,20,40.");
    }

    private List<T> RowsOf<T>(ParseResult args, Option<string?> file, Columns columns, Func<Row, T> read)
    {
        if (args.GetValue(file) is not { } path)
        {
            return [];
        }

        var faults = new Faults();
        var table = Table.Read(path, TextFile.ReadBytes(path), columns, spelling.Read(args));
        var rows = table.Rows(faults).Select(read).ToList();
        faults.ThrowIfAny();
        if (table.OtherHeadings.Count > 0)
        {
            terminal.Warn($"{path}: these columns are not read: {Words.Few(table.OtherHeadings)}.");
        }

        return rows.Count > 0 ? rows : throw new InvalidInputException(path, "The table has no rows.");
    }

    private void WriteCrews(OutputFile file, Preparation preparation, double leadHours)
    {
        if (preparation.Recommended is not { Option: var option })
        {
            terminal.Warn($"No option is recommended, so {output.Name} writes nothing.");
            return;
        }

        var listed = option.Crews.Select(crew => crew.Profile);
        if (preparation.Question.Case.Settings.Start is null && option.Offers.Any(offer => offer.ArrivalHours > 0))
        {
            var now = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
            var start = now.AddHours(leadHours);
            terminal.Warn($"The case has no start, so arrivals count from {Words.Time(start)}.");
            listed = option.Later(start - preparation.Start);
        }

        CaseWriter.WriteCrews(file.Content, listed);
        file.Commit();
    }

    private void Print(PreparationView view, StormCurve? fitted, bool asJson)
    {
        if (asJson)
        {
            var answer = JsonSerializer.SerializeToNode(view, Json.Options)!;
            answer["fit"] = JsonSerializer.SerializeToNode(fitted, Json.Options);
            terminal.WriteJson(answer);
            return;
        }

        view.Lines().Concat(fitted is null ? [] : [fitted.Summary]).ToList().ForEach(terminal.WriteLine);
        foreach (var table in view.Tables())
        {
            terminal.WriteLine("");
            terminal.Write(table);
        }
    }
}
