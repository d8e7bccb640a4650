using System.Text.Json;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>Dispatch in the <see cref="Streets.Valley"/>, where a kilometre takes a minute.</summary>
public class RoadClosureTests
{
    private static readonly CrewId C1 = new("C1");

    [Fact]
    public void An_assignment_has_its_drive_and_the_crew_its_way()
    {
        var story = Streets.InValley().At(0, "outage.reported", Streets.Ticket("T", 6, 0)).Planned();

        var row = story.State.Plan!.Assignments.Single();
        var way = JsonSerializer
            .SerializeToElement(CrewView.Of(story.State, C1), Domain.Json.Options)
            .GetProperty("way");

        Assert.Equal(6, row.DriveKm!.Value, 0.01);
        Assert.Equal(6, row.DriveMinutes!.Value, 0.01);
        Assert.Equal(row.DriveKm, story.State.Plan.ChangesSince(null).Single().DriveKm);
        Assert.Equal("LineString", way.Text("type"));
        Assert.Equal(
            [0, 2, 4, 6],
            way.Items("coordinates").Select(point => Math.Round((point[0].GetDouble() - 10) * Place.KmPerDegree))
        );
    }

    [Theory]
    [InlineData(1, 0, "")]
    [InlineData(3, 4, "near")]
    [InlineData(4, 2, "direct near")]
    public void A_crew_is_told_of_the_closures_on_its_direct_way_and_near_the_way_that_it_takes(
        double eastKm,
        double northKm,
        string expected
    )
    {
        // Road 4 is no part of any way, and comes within 300 m of the northern one.
        var map = Streets.Xml(
            [(0, 0), (2, 0), (4, 0), (0, 4), (4, 4), (2, 4.3), (2, 6), (4, 3)],
            ("highway=primary", [1, 2]),
            ("highway=primary", [2, 3, 8]),
            ("highway=primary", [1, 4, 5, 8]),
            ("highway=service", [6, 7])
        );
        var yard = Streets.InValley().State.Case.WithRoads(Streets.MapOf(map));
        var flood = Streets.At(3, 0);
        var story = new Story(yard)
            .At(0, "road.closed", new { lat = flood.Lat, lon = flood.Lon, radius_m = 50, reason = "direct" })
            .At(0, "road.closed", new { way = 4, reason = "near" })
            .At(0, "outage.reported", Streets.Ticket("T", eastKm, northKm))
            .Planned();

        var closures = ClosureOnWay.AllOf(story.State, story.State.Crews[C1]);

        Assert.Equal(expected, string.Join(' ', closures.Select(closure => closure.Road.Reason)));
        Assert.All(closures, closure => Assert.Equal(closure.Road.Reason == "direct", closure.IsOnDirectWay));
    }

    [Fact]
    public void Lifting_only_one_closure_leaves_an_earlier_one_inside_it()
    {
        var (lat, lon) = (Streets.At(3, 0).Lat, Streets.At(3, 0).Lon);
        var story = Streets
            .InValley()
            .At(0, "road.closed", new { lat, lon, radius_m = 50 })
            .At(1, "road.closed", new { lat, lon, radius_m = 4000 })
            .At(2, "road.opened", new { lat, lon, radius_m = 4000, only_this = true });

        var left = Assert.Single(story.State.RoadClosures.InForce(story.State.Case.Roads!));
        Assert.Equal((50, Story.Start), (left.Key.Value.Stretch.RadiusM, left.Key.Stamp.Time));
    }

    [Fact]
    public void Each_class_of_road_has_its_speed_and_the_quickest_way_is_taken()
    {
        var story = Streets.InValley(new { road_kmh = new { primary = 10, residential = 100, service = 30 } });

        var row = story.At(0, "outage.reported", Streets.Ticket("T", 6, 0)).Planned().State.Plan!.Assignments.Single();

        Assert.Equal(12, row.DriveKm!.Value, 0.01);
        Assert.Equal(6 + 4, row.DriveMinutes!.Value, 0.02);
    }

    [Theory]
    [InlineData(1, 0, 12)]
    [InlineData(3, 2, 14)]
    public void A_crew_on_its_way_turns_before_a_closure(double minutes, double turnsAtKm, double km)
    {
        var story = Streets.InValley().At(0, "outage.reported", Streets.Ticket("T", 6, 0)).Planned();
        var closure =
            minutes == 1
                ? (object)new { way = 1 }
                : new
                {
                    lat = Streets.At(3.5, 0).Lat,
                    lon = Streets.At(3.5, 0).Lon,
                    radius_m = 50,
                };

        story.At(minutes / 60, "road.closed", closure);

        Assert.Equal(0, Place.KmBetween(Streets.At(turnsAtKm, 0), story.State.PlaceOf(story.State.Crews[C1])), 0.01);
        Assert.Equal(km, CrewView.Of(story.State, C1)!.DriveKm!.Value, 0.01);
        Assert.Equal(km, story.Planned().State.Plan!.Assignments.Single().DriveKm!.Value, 0.01);
    }

    [Fact]
    public void A_job_that_cannot_be_reached_waits_and_says_why_under_every_policy()
    {
        foreach (var policy in new[] { "adaptive", "ratio", "ratio-travel", "nearest", "most-customers" })
        {
            var story = Streets.InValley().At(0, "outage.reported", Streets.Ticket("T", 6, 0)).Planned(policy);

            story.At(0.01, "road.closed", new { way = "3", reason = "bridge out" }).Planned(policy);

            Assert.Equal("", story.Holdings);
            Assert.Equal(
                "It cannot be reached, as roads are closed: way 3 (bridge out).",
                story.State.Plan!.Waiting.Single().Reason
            );
            Assert.Contains("closed roads", story.State.Plan.StandingBy.Single().Reason, StringComparison.Ordinal);
            Assert.Contains(Alerts.Of(story.State), alert => alert.Kind == AlertKind.NoCrew);
            Assert.Null(new Policy(new PolicyOptions()).Estimate(story.State).Full);
            Assert.Equal("C1:T", story.At(1, "road.opened", new { way = 3 }).Planned(policy).Holdings);
        }
    }

    [Fact]
    public void A_crew_with_no_way_left_stops_even_before_the_next_plan()
    {
        var story = Streets.InValley().At(0, "outage.reported", Streets.Ticket("T", 6, 0)).Planned();

        story.At(1 / 60.0, "road.closed", new { way = 3 }).At(1, "clock.advanced").Planned();

        Assert.Equal("", story.Holdings);
        Assert.Equal(0, Place.KmBetween(Streets.At(1, 0), story.State.PlaceOf(story.State.Crews[C1])), 0.01);
    }

    [Fact]
    public void A_closure_behind_a_crew_that_has_arrived_changes_neither_its_job_nor_its_drive()
    {
        var story = Streets.InValley().At(0, "outage.reported", Streets.Ticket("T", 6, 0)).Planned();

        story
            .At(0.5, "road.closed", new { way = 3 })
            .Planned()
            .At(0.6, "repair.started", new { component = "T", crew = "C1" })
            .Planned();

        Assert.Equal(("C1:T", 6), (story.Holdings, Math.Round(story.State.Plan!.Assignments.Single().DriveKm!.Value)));
        Assert.Empty(Alerts.Of(story.State));
    }

    [Fact]
    public void A_crew_in_front_of_a_fallen_tree_can_turn_back_but_not_get_by()
    {
        var tree = Streets.At(5.25, 0);
        var story = Streets.InValley().At(0, "road.closed", new { lat = tree.Lat, lon = tree.Lon, radius_m = 10 });
        var travel = story.State.Travel;

        Assert.Equal(5, travel.DriveKm(Streets.At(5, 0), Streets.At(0, 0)), 0.01);
        Assert.True(
            travel.CanReach(Streets.At(5, 0), Streets.At(0, 0)) && travel.CanReach(Streets.At(0, 0), Streets.At(5.2, 0))
        );
        Assert.False(travel.CanReach(Streets.At(5, 0), Streets.At(5.5, 0)));

        // The nearest road to this place lies beyond the tree.
        Assert.False(travel.CanReach(Streets.At(5, 0), Streets.At(9, 0)));
    }

    [Fact]
    public void A_job_for_two_crews_with_one_on_each_side_says_why_it_waits()
    {
        var story = Streets
            .InValley()
            .At(0, "crew.available", new { crew = "C2", lat = Streets.At(6, 0).Lat, lon = Streets.At(6, 0).Lon })
            .At(0, "road.closed", new { way = 3 })
            .At(0, "outage.reported", Streets.Ticket("T", 2, 0))
            .At(0.1, "job.amended", new { component = "T", crews_needed = 2 });

        Assert.Equal(
            "It needs 2 crews, and only 1 can reach it, as roads are closed: way 3.",
            story.Planned("adaptive").State.Plan!.Waiting.Single().Reason
        );
    }

    [Fact]
    public void A_crew_with_no_place_is_not_sent_behind_a_closure_either()
    {
        var story = Streets
            .InValley()
            .At(0, "crew.unavailable", new { crew = "C1" })
            .At(0, "crew.available", new { crew = "Guest" })
            .At(0, "road.closed", new { way = 3 })
            .At(0, "outage.reported", Streets.Ticket("Behind", 6, 0, customers: 500))
            .At(0, "outage.reported", Streets.Ticket("Before", 2, 0));

        Assert.Equal("Guest:Before", story.Planned("adaptive").Holdings);
    }

    [Fact]
    public void Where_closures_part_the_land_each_crew_keeps_to_its_side()
    {
        var story = Streets
            .InValley()
            .At(0, "crew.available", new { crew = "C2", lat = Streets.At(6, 0).Lat, lon = Streets.At(6, 0).Lon })
            .At(0, "road.closed", new { way = 1 })
            .At(0, "road.closed", new { lat = Streets.At(2, 3).Lat, lon = Streets.At(2, 3).Lon, radius_m = 10 })
            .At(0, "outage.reported", Streets.Ticket("West", 0, 2, customers: 1))
            .At(0, "outage.reported", Streets.Ticket("East1", 4, 2, customers: 900))
            .At(0, "outage.reported", Streets.Ticket("East2", 4, 1, customers: 1000))
            .Planned("adaptive");

        Assert.Equal("C1:West C2:East2", story.Holdings);
        Assert.Equal(2 + (4 / 60.0), new Policy(new PolicyOptions()).Estimate(story.State).Full!.P50, 0.01);
    }

    [Fact]
    public void The_latest_word_on_a_road_holds_in_any_order_and_through_a_snapshot()
    {
        var story = Streets
            .InValley()
            .At(2, "road.opened", new { lat = Streets.At(2, 0).Lat, lon = Streets.At(2, 0).Lon, radius_m = 100 })
            .At(1, "road.closed", new { way = 1 })
            .At(1, "road.closed", new { way = 3, reason = "slide" });

        var restored = SnapshotReader.ReadV3(SnapshotWriter.Write(story.State));

        Assert.Contains(Alerts.Of(story.State), alert => alert.Kind == AlertKind.Overruled);
        Assert.Equal(4, restored.Travel.DriveKm(Streets.At(0, 0), Streets.At(4, 0)), 0.01);
        Assert.False(restored.Travel.CanReach(Streets.At(0, 0), Streets.At(6, 0)));
        Assert.Equal(
            ("3", "slide"),
            BoardView
                .Of(restored, story.Measures, [], [])
                .Status.RoadsClosed!.Select(road => (road.Way, road.Reason))
                .Single()
        );
    }

    [Theory]
    [InlineData(
        """{"type": "outage.reported", "component": "T", "customers": 1, "lat": 1.1, "lon": 10}""",
        "more than 2 km from any road"
    )]
    [InlineData(
        """{"type": "outage.reported", "component": "T", "customers": 1, "lat": 1.0135, "lon": 10.05}""",
        "cut off"
    )]
    [InlineData("""{"type": "crew.available", "crew": "C2", "lat": 1.1, "lon": 10}""", "C2 is more than 2 km")]
    [InlineData("""{"type": "road.closed", "way": "way/99"}""", "do not include way 99")]
    [InlineData("""{"type": "road.opened", "way": 1}""", "was not closed")]
    public void The_sender_hears_what_roads_will_not_do(string json, string warning)
    {
        var story = Streets.InValley();
        var before = story.State;

        var entry = Assert.IsType<Accepted>(story.When(Story.ReportOf(json))).Entry;

        Assert.Contains(warning, Assert.Single(EventWarnings.Of(before, story.State, entry)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"type": "road.closed"}""", "names no road")]
    [InlineData("""{"type": "road.closed", "lat": 1, "lon": 10}""", "'radius_m' is missing")]
    [InlineData("""{"type": "road.closed", "way": 1, "radius_m": 50}""", "needs a place")]
    [InlineData("""{"type": "road.closed", "way": "Main Street"}""", "number of a way")]
    [InlineData("""{"type": "road.closed", "x_km": 1, "y_km": 1, "radius_m": 5}""", "lat and lon")]
    public void A_closure_that_names_no_road_is_refused(string json, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => Story.ReportOf(json)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_place_with_no_road_is_reached_by_the_straight_line()
    {
        var story = Streets.InValley().At(0, "outage.reported", Streets.Ticket("T", 0, -10)).Planned();

        Assert.Equal(13, story.State.Plan!.Assignments.Single().DriveKm!.Value, 0.01);
    }

    [Fact]
    public void Simulated_crews_drive_round_a_closure_and_their_log_verifies_by_itself()
    {
        List<Entry> log = [];
        var opening = Streets.InValley().State.Case;
        var field = new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1), log.Add);
        ScheduledEvent At(double minutes, string type, object fields) =>
            new(
                Story.Start.AddMinutes(minutes),
                Story.Start.AddMinutes(minutes),
                Story.ReportOf("", 0, type, fields).Event,
                type == "outage.reported"
            );
        field.Schedule([
            At(0, "outage.reported", Streets.Ticket("T", 6, 0)),
            At(0, "outage.reported", Streets.Ticket("U", 0, 3, 0)),
            At(1, "road.closed", new { way = 1 }),
        ]);

        var outcome = ClosedLoop.Run(field, new Policy(new PolicyOptions()), Fitting.StoredWaiting, cancel: Cancel);
        var stored = log.ConvertAll(entry => CloudEventJson.ReadEntry(CloudEventJson.Write(entry)));

        Assert.Equal(10 * (1 + 12 + 60) / 60.0, outcome.Measures.CustomerHours, 0.01);
        Assert.Null(Verification.Of(stored, 1, _ => { }, Cancel).FirstDifference);
    }
}
