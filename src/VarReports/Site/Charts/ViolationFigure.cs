using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces.ScatterLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using VarReports.Application.Reports;
using VarReports.Numerics;
using YAxisLib = Plotly.Blazor.LayoutLib.YAxisLib;

namespace VarReports.Site.Charts;

/// <summary>Returns with VaR lines and their violations, and under them a strip of violations for each listed model.</summary>
internal static class ViolationFigure
{
    private const int PlotHeight = 380;
    private const int StripRowHeight = 17;
    private const int StripGap = 14;
    private const int Margins = 56;

    public static Figure Of(
        CellForecasts forecasts, Tail tail, bool isDecimal, bool withEs, IReadOnlyList<(string Model, int[] Days)> strip, string? zoom)
    {
        var (time, returns, lines) = (Timeline.Of(forecasts), forecasts.Returns, forecasts.Models);
        var (first, last) = time.Within(zoom) ?? (0, returns.Length - 1);
        var shown = first..(last + 1);
        var days = time.At(Enumerable.Range(first, last - first + 1));
        var (sign, hover) = (tail == Tail.Left ? -1 : 1, Figure.Hover(isDecimal));
        var (across, up) = (time.Axis(), Figure.Up(format: Figure.Ticks(isDecimal)));
        (across.Range, up.FixedRange) = ([days[0], days[^1]], true);
        var figure = new Figure(Height(strip.Count), across, up);
        figure.Layout.DragMode = DragModeEnum.Zoom;

        figure.AddLine(isDecimal ? "Return" : "Outcome", days, returns[shown], "rgba(141,151,168,0.6)", hover, width: 0.8m);
        foreach (var (index, line) in lines.Index())
        {
            if (withEs && line.Es.Length > 0)
            {
                figure.AddLine("ES", days, line.Es[shown].Select(es => sign * es), Figure.Colour(index + 1), hover, width: 1);
            }

            figure.AddLine(withEs ? "VaR" : line.Model, days, line.Var[shown].Select(var => sign * var), Figure.Colour(index), hover);
        }

        // The first model's violations are dots, and each further one's are wider rings, so that shared days show.
        foreach (var (index, line) in lines.Index())
        {
            var violations = Array.FindAll(line.Backtest.ViolationDays, day => day >= first && day <= last);
            var colour = lines.Count == 1 ? Figure.Red : Figure.Colour(index);
            var name = lines.Count == 1 ? "Violation" : $"Violation of {line.Model}";
            var marks = figure.AddPoints(name, time.At(violations), violations.Select(day => returns[day]), colour, hover, size: index == 0 ? 6 : 7 + (2 * index));
            (marks.Marker.Symbol, marks.ShowLegend, marks.Meta, marks.ClipOnAxis) = (index == 0 ? SymbolEnum.Circle : SymbolEnum.CircleOpen, lines.Count == 1, "violations", false);
        }

        if (strip.Count > 0)
        {
            AddStrip(figure, time, lines, [.. strip.Select(row => (row.Model, Array.FindAll(row.Days, day => day >= first && day <= last)))]);
        }

        return figure;
    }

    /// <summary>Keeps the plot's place in a prerendered page, which loads no forecasts.</summary>
    public static Figure Blank(int stripRows) => new(Height(stripRows), Figure.Across());

    private static int Height(int stripRows) => PlotHeight + (stripRows == 0 ? 0 : StripGap + (stripRows * StripRowHeight));

    private static void AddStrip(Figure figure, Timeline time, IReadOnlyList<ForecastPath> lines, IReadOnlyList<(string Model, int[] Days)> strip)
    {
        var inside = (double)figure.Height - Margins;
        var share = strip.Count * StripRowHeight / inside;
        figure.Layout.YAxis[0].Domain = [share + (StripGap / inside), 1];
        figure.Layout.XAxis[0].Anchor = "y2";
        figure.Layout.YAxis = [figure.Layout.YAxis[0], StripAxis(share, strip)];
        foreach (var (row, (model, days)) in strip.Index())
        {
            // One broken line draws far faster than a marker for each violation.
            var overlay = lines.Select(line => line.Model).ToList().IndexOf(model);
            figure.Add(new()
            {
                X = time.At(days.SelectMany(day => new[] { day, day, day })),
                Y = Figure.Numbers(days.SelectMany(_ => new[] { row - 0.32, row + 0.32, double.NaN })),
                YAxis = "y2",
                Mode = ModeFlag.Lines,
                Line = new() { Color = overlay < 0 ? Figure.Grey : Figure.Colour(overlay), Width = 1.3m, Simplify = false },
                HoverInfo = HoverInfoFlag.Skip,
                ShowLegend = false,
            });
        }
    }

    private static YAxis StripAxis(double share, IReadOnlyList<(string Model, int[] Days)> strip) => new()
    {
        Domain = [0, share],
        Range = [strip.Count - 0.5, -0.5],
        FixedRange = true,
        ZeroLine = false,
        AutoMargin = YAxisLib.AutoMarginFlag.True,
        TickVals = [.. Enumerable.Range(0, strip.Count).Cast<object>()],
        TickText = [.. strip.Select(row => Figure.Label(row.Model.Length > 24 ? row.Model[..23] + "…" : row.Model) + " ")],
        TickFont = new() { Size = 10 },
    };
}
