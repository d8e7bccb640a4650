using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Projections;

/// <summary>One page for those who decide how many crews to ask for.</summary>
internal static class PreparationPage
{
    private const int CurvePoints = 60;

    /// <summary>More dots would only hide each other.</summary>
    private const int MaxJobsOnMap = 3000;

    public static string Write(string title, PreparationView view, Preparation preparation, StormCurve? fitted) =>
        Html.Page(
            $"Before the storm: {title}",
            [
                .. view.Lines().Select(Html.Paragraph),
                Chances(view, "Crews", option => option.Crews),
                Chances(view, view.CostUnit == "money" ? "Cost" : "Crew-hours", option => option.Cost),
                .. view.Tables().Select(Html.Table),
                Map(preparation),
                fitted is null ? "" : Fit(fitted),
                Html.Heading("What this rests on"),
                Html.Paragraph(
                    "Each scenario draws the hazard, the damage and the hours of work anew, and every option meets "
                        + "the same scenarios. The case's repair times are taken as right on average. A crew is paid "
                        + "for its hours on duty, from its arrival to the last repair."
                ),
            ]
        );

    private static string Chances(PreparationView view, string across, Func<OptionView, double> measure)
    {
        using var chart = new Chart(across, "Chance of meeting the target, %");
        void Add(string name, List<OptionView> options) =>
            chart.AddPoints(name, [.. options.Select(measure)], [.. options.Select(each => 100 * each.ChanceOfTarget)]);

        double[] ends = [view.Options.Min(measure), view.Options.Max(measure)];
        var wanted = 100 * view.Target.Confidence;
        Add("Options", view.Options);
        if (view.Recommended is { } best)
        {
            Add("Recommended", [best]);
        }

        chart.AddLine("The confidence asked for", ends, [wanted, wanted], isBound: true);
        return Html.Figure($"The chance against {across.ToLowerInvariant()}", "Each dot is an option.", chart);
    }

    private static string Map(Preparation preparation)
    {
        var places = preparation.Jobs.SelectMany(jobs => jobs).Select(job => job.Place).OfType<Place>();
        if (places.Take(MaxJobsOnMap).ToList() is not [var first, ..] jobs)
        {
            return "";
        }

        var squeeze = Place.KmPerDegree * double.CosPi((first.Lat ?? 0) / 180);
        double East(Place place) => place.XKm ?? ((place.Lon - first.Lon) * squeeze)!.Value;
        double North(Place place) => place.YKm ?? ((place.Lat - first.Lat) * Place.KmPerDegree)!.Value;
        using var chart = new Chart("km east", "km north") { IsMap = true };
        chart.AddPoints("Damage", [.. jobs.Select(East)], [.. jobs.Select(North)], isFaint: true);
        var shown = preparation.Recommended?.Option ?? preparation.Outcomes.MaxBy(each => each.Chance)!.Option;
        var yards = shown.Crews.Where(crew => crew.Profile.Place is not null).ToLookup(crew => crew.Yard?.Name);
        foreach (var yard in yards)
        {
            var at = yard.Select(crew => crew.Profile.Place!).ToList();
            var name = $"{yard.Key ?? "Own"}: {Words.Count(at.Count, "crew")}";
            chart.AddPoints(name, [.. at.Select(East)], [.. at.Select(North)]);
        }

        return Html.Figure("Where", $"The damage of the first scenarios, and the yards of {shown.Name}.", chart);
    }

    private static string Fit(StormCurve curve)
    {
        var (least, most) = (curve.Storms.Min(storm => storm.GustMs), curve.Storms.Max(storm => storm.GustMs));
        var gusts = MathNet.Numerics.Generate.LinearSpaced(CurvePoints, least, most);
        double[] Rates(double share) => Array.ConvertAll(gusts, gust => 100 * curve.PerKmAt(gust, share));
        using var chart = new Chart("Gust, m/s", "Faults on 100 km of line");
        double[] seen = [.. curve.Storms.Select(storm => 100 * storm.PerKm)];
        chart.AddPoints("Past storms", [.. curve.Storms.Select(storm => storm.GustMs)], seen);
        chart.AddLine("The fit", gusts, Rates(0.5));
        chart.AddLine("Eight storms in ten", gusts, Rates(0.1), isBound: true);
        chart.AddLine("", gusts, Rates(0.9), isBound: true);
        return Html.Figure("The curve against past storms", curve.Summary, chart);
    }
}
