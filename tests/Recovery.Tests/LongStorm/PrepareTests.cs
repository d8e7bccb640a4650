using System.Text.Json;
using MathNet.Numerics.Distributions;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary><c>recovery prepare</c>, and the same question during the storm.</summary>
public sealed class PrepareTests : IDisposable
{
    private const string Fixed =
        """{"repair_times": "fixed", "repair_hours": {"distribution": 10}, "start": "2027-03-04T00:00Z", """;

    private const string History = "gust_mph,jobs\n40,0\n45,1\n50,2\n60,5\n70,11\n80,17\n";
    private const string Offers = "company,crews,skills,arrival_hours,hourly_cost,cost_to_come\n";

    private readonly Folder folder = new();

    /// <summary>Forty spans, each with its own customers, in two areas that are 200 km apart.</summary>
    public PrepareTests()
    {
        var spans = Enumerable
            .Range(0, 40)
            .Select(span => $"L{span},distribution,S,,10,0.2,1,{(span < 20 ? "West,0" : "East,200")},0\n");
        folder
            .With(
                "case/components.csv",
                "id,kind,connects_to,source,customers,damage_chance,length_km,area,x_km,y_km\n"
                    + $"S,bus,,true,0,,,,0,0\n{string.Concat(spans)}"
            )
            .With("case/crews.csv", "id,x_km,y_km,hourly_cost\nOwn,0,0,100\n")
            .With("case/case.json", Fixed + "\"travel_kmh\": 0}")
            .With("history.csv", History);
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Each crew does two repairs in 20 hours, so all are back if there are at most twice as many.</summary>
    [Fact]
    public async Task On_independent_spans_the_chances_are_the_binomial_ones()
    {
        const int Scenarios = 2000;

        var answer = await AskAsync("--crews 2,3,4,5,6 --target 100% --within 20 --scenarios 2000");

        Assert.All(answer.Items("options"), option =>
        {
            var exact = Binomial.CDF(0.2, 40, 2 * option.Number("crews"));
            Assert.Equal(exact, option.Number("chance_of_target"), 3 * Math.Sqrt(exact * (1 - exact) / Scenarios));
        });
        Assert.Equal(5, answer.GetProperty("recommended").Number("crews"));
        Assert.Equal((5, 8, 11), BandOf(answer.GetProperty("jobs")));
        Assert.Equal((50, 80, 110), BandOf(answer.GetProperty("customers_out")));
        Assert.Equal((5, 8, 11), BandOf(answer.GetProperty("jobs_by_kind").GetProperty("distribution")));
    }

    [Fact]
    public async Task A_scenario_is_what_damage_and_simulate_give_for_its_seed()
    {
        folder.With("case/case.json", """{"sigma": 0.5, "travel_kmh": 0}""");
        string[] hazard = ["--wind", "60-80mph", "--history", folder["history.csv"], "--seed", "7"];
        await Cli.RunAsync(["damage", folder["case"], .. hazard]);

        var simulated = (await Cli.RunAsync("simulate", folder["case"], "--crews", "40", "--seed", "7", "--json")).Json;
        var answer = await AskAsync("--crews 40 --scenarios 1 --target 1", hazard);

        var option = answer.Items("options")[0];
        Assert.Equal(simulated.Number("damaged"), answer.GetProperty("jobs").Number("p50"));
        Assert.Equal(simulated.Number("customer_hours"), option.Number("customer_hours"), 0.1);
        Assert.Equal(simulated.Number("hours_to_full"), option.Number("hours_to_target"), 0.01);
    }

    [Fact]
    public async Task The_cheapest_offers_that_come_in_time_are_taken_and_written_as_crews()
    {
        folder.With("offers.csv", Offers + "Late,20,,30,1,0\nDear,12,,0,900,0\n=Fair,12,line,10,200,500\n");

        var answer = await AskAsync(
            "--target 100% --within 20 --scenarios 50",
            ["--offers", folder["offers.csv"], "--out", folder["case/crews.csv"], "--report", folder["page.html"]]
        );

        var best = answer.GetProperty("recommended");
        Assert.Equal((8, "=Fair"), (answer.Items("options").Count, best.Items("companies").Single().GetString()));
        Assert.Equal(12, best.GetProperty("crews_by_skill").Number("line"));
        var crews = Ingest.CaseFiles.ReadFolder(folder["case"]).Case.Crews;
        var visiting = crews.Where(crew => crew.Details.Company == "=Fair").ToList();
        Assert.Equal((13, 12), (crews.Length, visiting.Count));
        Assert.Equal(Story.Start.AddHours(10), visiting[0].Details.AvailableFrom!.Value.Time!.Value.TryIn(null));
        Assert.Contains("The chance against cost", await File.ReadAllTextAsync(folder["page.html"], Cancel));
    }

    [Fact]
    public async Task Of_many_offers_one_that_is_not_needed_is_dropped()
    {
        var small = Enumerable.Range(1, 5).Select(number => $"Small {number},1,,0,10,0\n");
        folder.With("offers.csv", Offers + string.Concat(small) + "Large,20,,0,50,0\n");

        var answer = await AskAsync("--target 100% --within 10 --scenarios 40", "--offers", folder["offers.csv"]);

        var taken = answer.GetProperty("recommended").Items("companies").ConvertAll(name => name.GetString());
        Assert.Contains("Large", taken);
        Assert.InRange(taken.Count, 1, 3);
    }

    [Fact]
    public async Task Crews_are_staged_near_the_work_as_far_as_there_is_room()
    {
        folder.With("case/case.json", Fixed + "\"travel_kmh\": 40}");
        folder.With("yards.csv", "yard,x_km,y_km,room\nEast,200,0,4\n");

        var answer = await AskAsync("--crews 12 --within 48 --scenarios 50", "--yards", folder["yards.csv"]);

        var yards = answer.GetProperty("recommended").GetProperty("crews_by_yard");
        Assert.Equal((4, 8), (yards.Number("East"), yards.Number("home")));
        Assert.True(answer.GetProperty("staging").GetProperty("customer_hours_saved").Number("low") > 0);
    }

    [Fact]
    public async Task Damage_that_must_be_found_takes_patrols_and_longer()
    {
        var known = await AskAsync("--crews 4 --scenarios 10");
        folder.With("case/case.json", Fixed + "\"travel_kmh\": 0, \"hidden_damage\": {}}");

        var hidden = await AskAsync("--crews 4 --scenarios 10");

        Assert.True(hidden.GetProperty("patrols").Number("p50") >= 1);
        static double CustomerHours(JsonElement answer) => answer.Items("options")[0].Number("customer_hours");
        Assert.True(CustomerHours(hidden) > CustomerHours(known));
    }

    [Theory]
    [InlineData("--crews 1,2 --within 12", "It takes more or earlier crews")]
    [InlineData("--crews 1,2 --within 5", "the repairs take too long")]
    public async Task Where_no_option_will_do_it_says_why(string options, string reason)
    {
        var answer = await AskAsync($"{options} --scenarios 20");

        Assert.Equal(JsonValueKind.Null, answer.GetProperty("recommended").ValueKind);
        Assert.Contains(reason, answer.Text("reason"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_forecast_by_area_and_an_ensemble_give_their_spread()
    {
        folder.With("areas.csv", "area,low_mph,likely_mph,high_mph\nwest,50,70,80\nEast,0,0,0\n");
        folder.With("calm.csv", "x_km,y_km,gust_ms\n0,0,0\n200,0,0\n");
        folder.With("gale.csv", "x_km,y_km,gust_ms\n0,0,100\n200,0,100\n");
        folder.With("poles.csv", "kind,state,median_mph,beta\ndistribution,moderate,70,0.01\n");
        Task<JsonElement> ForAsync(params string[] files) =>
            AskAsync("--crews 5", ["--fragility", folder["poles.csv"], "--wind", .. files.Select(at => folder[at])]);

        var byArea = BandOf((await ForAsync("areas.csv")).GetProperty("jobs"));
        var ensemble = BandOf((await ForAsync("calm.csv", "gale.csv")).GetProperty("jobs"));

        Assert.Equal((0, 20, 0, 40), (byArea.P10, byArea.P90, ensemble.P10, ensemble.P90));
    }

    /// <summary>Each history is drawn from a known curve. So is a new storm, which 80% of bands should hold.</summary>
    [Fact]
    public void The_fitted_curve_is_as_uncertain_as_its_few_storms_make_it()
    {
        var spans = Enumerable.Range(0, 2000).Select(span => new { id = $"L{span}", connects_to = "S", length_km = 1 });
        var network = Story.CaseOf("", components: [new { id = "S", source = true }, .. spans]).Network;
        var random = new Random(1);
        double PerKm(double gust) => 0.02 * Math.Pow(gust / 30, 4) * Math.Exp(Normal.Sample(random, 0, 0.5));
        bool Holds(int trial)
        {
            double[] gusts = [20, 24, 26, 30, 33, 38];
            var storms = gusts.Select(gust =>
                new PastStorm(gust, Binomial.Sample(random, 1 - Math.Exp(-PerKm(gust)), 2000), Area: null)
            );
            var curve = new StormCurve("history", [.. storms], network);
            var chances = Enumerable.Range(0, 100).Select(seed => curve.Draw(new Dice(trial).For(seed))(0, 40)).Order();
            var chance = 1 - Math.Exp(-PerKm(40));
            return chance >= chances.ElementAt(10) && chance <= chances.ElementAt(89);
        }

        Assert.InRange(Enumerable.Range(0, 300).Count(Holds) / 300.0, 0.72, 0.88);
    }

    [Theory]
    [InlineData("--crews 5 --wind 60-80 --history", History, "Give the unit")]
    [InlineData("--crews 5 --wind 80-60mph --history", History, "lower speed first")]
    [InlineData("--crews 5 --wind 70mph --history", "gust_mph,jobs\n50,2\n60,5\n", "too few past storms")]
    [InlineData("--crews 5 --wind 70mph --history", "gust,jobs\n50,2\n", "by its unit")]
    [InlineData("--crews 5 --wind 70mph --history", "gust_mph,jobs,area\n50,2,Wset\n", "Did you mean 'West'")]
    [InlineData("--crews 5 --wind 70mph --history", History + "90,400\n", "has only 40 spans")]
    [InlineData("--crews 5 --yards", "yard,x_km,y_km\nFar,900,0\n", "Far is outside the network")]
    [InlineData("--crews 5 --yards", "yard,lat,lon\nGlobe,37,-122\n", "of the same kind")]
    [InlineData("--offers", Offers + "A,2.5,,0,100,0\n", "not a whole number")]
    [InlineData("--offers", "company,crews,hourly_cost\nA,2,100\n", "'arrival_hours' is missing")]
    [InlineData("--crews 5 --offers", Offers, "Give either")]
    [InlineData("--crews 5 --target 120% --yards", "", "is not a share")]
    public async Task Bad_input_is_named(string options, string table, string cause)
    {
        folder.With("table.csv", table);

        var run = await Cli.RunAsync(["prepare", folder["case"], .. options.Split(' '), folder["table.csv"]]);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void During_the_storm_it_tells_what_more_crews_gain_and_when_a_company_can_go()
    {
        var room = new StormRoom(["A 'company': 'Own', 'skills': 'line'", "T 'company': 'Trees', 'skills': 'tree'"]);
        room.Ticket(0, "Oak", 50, hours: 6, more: "'skill': 'tree'");
        foreach (var span in Enumerable.Range(1, 3))
        {
            room.Ticket(0, $"L{span}", 10, hours: 20, more: "'skill': 'line'");
        }

        var view = StaffingView.Of(room.State, new Policy(new PolicyOptions()), 10, arrivalHours: 24, skills: []);

        Assert.Equal((60, 44), (view.HoursToEnd!.P50, view.Gain.HoursToEnd!.P50));
        Assert.Equal(10 * (60 - 44), view.Gain.CustomerHoursSaved!.Value, 0.1);
        var releases = view.Releases.ToDictionary(row => row.Company, row => row.ReleaseAt!.Value - Story.Start);
        Assert.InRange(releases["Trees"].TotalHours, 6, 7);
        Assert.InRange(releases["Own"].TotalHours, 59, 60.1);
    }

    private static (double P10, double P50, double P90) BandOf(JsonElement band) =>
        (band.Number("p10"), band.Number("p50"), band.Number("p90"));

    private async Task<JsonElement> AskAsync(string options, params string[] more) =>
        (await Cli.RunAsync(["prepare", folder["case"], "--json", .. options.Split(' '), .. more])).Json;
}
