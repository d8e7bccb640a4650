using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class CaseFilesTests : IDisposable
{
    private readonly Folder folder = new Folder().With(
        "components.csv",
        "id,connects_to,source,customers\nS,,yes,\nA,S,,10\n"
    );

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ReadFolder_reports_all_faults_with_file_and_line()
    {
        folder
            .With("components.csv", "id,kind,connects_to,lat,lon\nA,,Z,,\nA,,,,\nB,pylon,,-121,37\n")
            .With("damage.csv", "component,state\nQ,moderat\n")
            .With("crews.csv", "id,shift_start\nC1,noon\n")
            .With("case.json", """{"treshold": 0.5, "sigma": -1}""");

        var faults = Assert
            .Throws<InvalidInputException>(() => CaseFiles.ReadFolder(folder.Path))
            .Faults.Select(fault => fault.ToString()[(folder.Path.Length + 1)..]);

        Assert.All(
            [
                "case.json, line 1: 'treshold' is not a setting. Did you mean 'threshold'?",
                "case.json, line 1: sigma '-1' is out of range",
                "components.csv, line 2: connects_to 'Z' is not a component",
                "components.csv, line 2: No component is a source",
                "components.csv, line 3: id 'A' already stands",
                "components.csv, line 4: kind 'pylon' is not known",
                "components.csv, line 4: lat '-121' is beyond 90",
                "damage.csv, line 2: state 'moderat' is not known. Did you mean 'moderate'?",
                "damage.csv, line 2: component 'Q' is not in the network",
                "crews.csv, line 2: shift_start 'noon' is not a time of day",
                "crews.csv, line 2: 'shift_hours' is missing",
            ],
            expected => Assert.Contains(faults, fault => fault.StartsWith(expected, StringComparison.Ordinal))
        );
    }

    [Fact]
    public void ReadFolder_tells_no_crews_file_from_one_with_no_crews()
    {
        Assert.False(CaseFiles.ReadFolder(folder.Path).ListsCrews);
        Assert.True(CaseFiles.ReadFolder(folder.With("Crews.CSV", "id\n").Path).ListsCrews);
    }

    [Fact]
    public void ReadFolder_warns_of_what_would_skew_a_plan()
    {
        folder
            .With("components.csv", "id,source,customers,priorty\nS,true,1,2\nfar,,30,1\n")
            .With("damages.csv", "component,state\nS,minor\n");

        Assert.Collection(
            CaseFiles.ReadFolder(folder.Path).Warnings,
            warning => Assert.Contains("damages.csv is not read", warning),
            warning => Assert.Contains("If it means 'priority'", warning),
            warning => Assert.Contains("30 customers unreachable", warning)
        );
    }

    [Fact]
    public void ReadFolder_takes_work_from_the_row_then_the_case_then_the_papers_table()
    {
        folder
            .With("components.csv", "id,kind,source\nA,Substation,1\nB,pole,\nC,pole,\nD,load,\nE,transmission,\n")
            .With(
                "damage.csv",
                "component,state,repair_hours\nA,extensive,\nB,minor,\nC,complete,\nD,Slight,\nE,complete,5\n"
            )
            .With("case.json", """{"repair_hours": {"pole": {"minor": 2}, "distribution": {"minor": 9}}}""");

        Assert.Equal(
            [168, 2, 24, 9, 5],
            new Story(CaseFiles.ReadFolder(folder.Path).Case).State.Jobs.Values.Select(job => job.ExpectedHours)
        );
    }
}
