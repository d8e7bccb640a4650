using System.Text;
using ScottPlot;

namespace Recovery.Projections;

/// <summary>A line chart in the reports' style. Lines differ in pattern as well as in colour.</summary>
internal sealed class Chart : IDisposable
{
    private const int Width = 960;
    private const int Height = 440;

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dashed];

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledDiamond,
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
    ];

    private readonly Plot plot = new();
    private int lines;

    public Chart(string across, string up)
    {
        plot.XLabel(across, 15);
        plot.YLabel(up, 15);
        plot.Axes.Bottom.Label.Bold = false;
        plot.Axes.Left.Label.Bold = false;
        plot.Axes.Margins(0, 0.05);
        plot.ShowLegend(Edge.Right);
        plot.Legend.FontSize = 14;
    }

    /// <param name="isBound">A limit and not a result: drawn thin, grey and dotted.</param>
    public void AddLine(string name, double[] across, double[] up, bool isBound = false, bool isStepped = false)
    {
        var line = plot.Add.Scatter(across, up, Color.FromHex(isBound ? "#6b7682" : Colours[lines % Colours.Length]));
        line.LegendText = name;
        line.LineWidth = isBound ? 1.5f : 2;
        line.MarkerSize = across.Length == 1 ? 8 : 0;
        line.ConnectStyle = isStepped ? ConnectStyle.StepHorizontal : ConnectStyle.Straight;
        line.LinePattern = isBound ? LinePattern.Dotted : Patterns[lines++ % Patterns.Length];
    }

    /// <summary>Both axes then have one scale.</summary>
    public bool IsMap
    {
        init => plot.Axes.SquareUnits(value);
    }

    /// <summary>Add these before any dashed line: after one, Skia complains of each on standard error.</summary>
    /// <param name="isFaint">For a cloud of many, behind the others.</param>
    public void AddPoints(string name, double[] across, double[] up, bool isFaint = false)
    {
        var colour = Color.FromHex(isFaint ? "#6b768260" : Colours[lines++ % Colours.Length]);
        var points = plot.Add.ScatterPoints(across, up, colour);
        points.LegendText = name;
        points.MarkerSize = isFaint ? 4 : 12;
        points.MarkerShape = isFaint ? MarkerShape.FilledCircle : Shapes[lines % Shapes.Length];
        plot.Axes.Margins(0.05, 0.1);
    }

    public string ToDataUrl() =>
        $"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(plot.GetSvgXml(Width, Height)))}";

    public void Dispose() => plot.Dispose();
}
