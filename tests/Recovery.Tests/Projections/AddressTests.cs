using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>The answer to a caller: which ticket is theirs, and when its power is back.</summary>
public sealed class AddressTests
{
    private static readonly Policy Policy = new(new PolicyOptions { Name = "ratio", Threads = 1 });

    [Theory]
    [InlineData("88 Oak Ave.", "88 Oak Avenue")]
    [InlineData("200 north main street", "200 N. Main St")]
    [InlineData("7 obrien way", "7 O’Brien Way")]
    [InlineData("7 O Brien Way", "7 O'Brien Wy")]
    [InlineData("3 pena blvd", "3 PEÑA BOULEVARD")]
    [InlineData("Hauptstrasse 12", "Hauptstraße 12")]
    [InlineData("5 Saint Marys Road", "5 St. Mary's Rd")]
    [InlineData("10 West Twenty-First Street", "10 W 21st St")]
    [InlineData("10 w 5 ave", "10 West Fifth Avenue")]
    [InlineData("4 N.W. Mount Hood Hwy", "4 Northwest Mt Hood Highway")]
    [InlineData("12 Elm Dr #4", "Apartment 4, 12 Elm Drive")]
    [InlineData("12 Elm Dr, Apt. #4", "12 Elm Drive Unit 4")]
    [InlineData("12-B Elm Dr", "12b Elm Drive")]
    [InlineData("No. 12 Elm", "#12 Elm Drive, Gilroy 95020")]
    [InlineData("12 Elm Drive, Gilroy", "12 Elm Dr")]
    public void Two_spellings_of_one_house_match_both_ways(string one, string other)
    {
        Assert.Equal(AddressMatch.Exact, new AddressQuery(one).Match(other));
        Assert.Equal(AddressMatch.Exact, new AddressQuery(other).Match(one));
    }

    [Theory]
    [InlineData("12 Elm Drive", "900 Elm Drive", "SameStreet")]
    [InlineData("12 Elm Drive", "112 Elm Drive", "SameStreet")]
    [InlineData("12 Elm Drive", "12B Elm Drive", "SameStreet")]
    [InlineData("12 Elm Drive", "900 Elm Drive, Apt 12", "SameStreet")]
    [InlineData("12 Elm Drive", "900 Elm Drive, pole 12", "SameStreet")]
    [InlineData("Elm Drive 12", "900 Elm Drive", "SameStreet")]
    [InlineData("12 Elm Drive, Gilroy", "14 Elm Dr", "SameStreet")]
    [InlineData("12 Elm Drive #4", "12 Elm Drive #5", "SameStreet")]
    [InlineData("200 N Main St", "200 S Main St", "SameStreet")]
    [InlineData("12 Elm Drive #4", "12 Elm Drive", "Loose")]
    [InlineData("200 Main St", "200 N Main St", "Loose")]
    [InlineData("12 Elm Drive", "12 Elm Drive North", "Loose")]
    [InlineData("12 Elm", "12 Elm Park Road", "Loose")]
    [InlineData("12 Elm Drive", "12 Elmwood Drive", "Loose")]
    [InlineData("14 Elm Drive", "12-14 Elm Drive", "Loose")]
    [InlineData("obrien", "7 O'Brien Way", "Loose")]
    [InlineData("pena", "3 Peña Blvd", "Loose")]
    [InlineData("95020", "3 Oak Ave, 95020", "Loose")]
    [InlineData("中山", "中山路12号", "Loose")]
    [InlineData("12 Elm Drive", "12 Elm Street", "None")]
    [InlineData("12 Main St", "900 12th St", "None")]
    [InlineData("12 Street", "900 Oak Street", "None")]
    [InlineData("?! #", "12 Elm Drive", "None")]
    public void Another_house_is_never_exact(string query, string address, string match) =>
        Assert.Equal(match, new AddressQuery(query).Match(address, id: "T-12").ToString());

    [Theory]
    [InlineData("12 Elm Drive", "; near T-12")]
    [InlineData("900 elm dr", "T-12!; near ")]
    [InlineData("elm", "T-12; near ")]
    [InlineData("t-12", "T-12! T-120; near ")]
    [InlineData("12", "T-12; near ")]
    [InlineData("5 oak avenue", "T-120; near ")]
    [InlineData("8 ash road", "A B; near ")]
    public void Only_a_sure_hit_is_the_one_that_is_meant(string query, string found)
    {
        var room = new StormRoom([])
            .Ticket(0, "T-12", 1, more: "'address': '900 Elm Drive'")
            .Ticket(0, "T-120", 1, more: "'note': 'Caller at 5 Oak Ave heard a bang'")
            .Ticket(0, "A", 1, more: "'address': '8 Ash Rd'")
            .Ticket(0, "B", 1, more: "'address': '8 Ash Road'");

        var search = SearchView.Of(room.State, query);

        string Listed(List<SearchHit> hits) =>
            string.Join(' ', hits.Select(hit => $"{hit.Component}{(hit.Component == search.Meant ? "!" : "")}"));
        Assert.Equal(found, $"{Listed(search.Hits)}; near {Listed(search.Near)}");
    }

    [Theory]
    [InlineData("Done", "Parent")]
    [InlineData("Cancelled", "Parent")]
    [InlineData("Duplicate", "Parent")]
    [InlineData("Grandchild", "Parent")]
    [InlineData("AtLoad", "L")]
    public void A_ticket_that_has_ended_gets_the_time_of_what_it_lies_behind(string ticket, string awaited)
    {
        var room = new StormRoom(["C1"], StormRoom.Feeder)
            .Send(0, "damage.reported", "L", "'state': 'minor'")
            .Ticket(0, "Parent", 40, hours: 30)
            .Ticket(0, "Done", 1, more: "'parent': 'Parent'")
            .Ticket(0, "Cancelled", 1, more: "'parent': 'Parent'")
            .Ticket(0, "Duplicate", 1)
            .Ticket(0, "Grandchild", 1, more: "'parent': 'Done'")
            .Ticket(0, "AtLoad", 1, more: "'at': 'M'")
            .Send(0.1, "job.merged", "Duplicate", "'into': 'Done'")
            .Send(0.2, "job.cancelled", "Cancelled")
            .Send(0.2, "repair.completed", "Done")
            .Send(0.2, "repair.completed", "Grandchild")
            .Send(0.2, "repair.completed", "AtLoad");
        Assert.True(LookupView.Of(room.State, Policy, new(ticket))!.IsBeingEstimated);
        var state = room.State with { Estimates = Policy.Estimate(room.State) };

        var view = LookupView.Of(state, Policy, new(ticket))!;

        Assert.False(view.HasPower || view.IsBeingEstimated);
        Assert.NotNull(view.Etr?.TellCustomers);
        Assert.Equal(LookupView.Of(state, Policy, new(awaited))!.Etr!.TellCustomers, view.Etr.TellCustomers);
        Assert.Equal(awaited, Assert.Single(view.WaitsFor).Component.Value);
    }
}
