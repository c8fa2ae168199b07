using System.Globalization;
using VarReports.Numerics;

namespace VarReports.Application.Experiments;

/// <summary>Which days a forecast is estimated from.</summary>
public sealed record EstimationWindow
{
    private EstimationWindow(WindowKind kind, int? days) => (Kind, Days) = (kind, days);

    /// <summary>Every day before the forecast day.</summary>
    public static EstimationWindow Expanding { get; } = new(WindowKind.Expanding, null);

    /// <summary>The evaluated days themselves, so the forecasts look ahead.</summary>
    public static EstimationWindow InSample { get; } = new(WindowKind.InSample, null);

    /// <summary>Moving, expanding or in-sample.</summary>
    public WindowKind Kind { get; }

    /// <summary>The length of a moving window; else null.</summary>
    public int? Days { get; }

    /// <summary>A fixed number of days before the forecast day.</summary>
    /// <exception cref="InputException">The window is too short.</exception>
    public static EstimationWindow Moving(int days) =>
        days >= ForecastPlan.ShortestWindow
            ? new(WindowKind.Moving, days)
            : throw new InputException($"A window needs at least {ForecastPlan.ShortestWindow} days, not {days}.");

    /// <summary>Reads a number of days, expanding or in-sample.</summary>
    /// <exception cref="InputException">The text is no window.</exception>
    public static EstimationWindow Parse(string text) =>
        text.Trim().ToLowerInvariant() switch
        {
            "expanding" => Expanding,
            "in-sample" => InSample,
            var number when int.TryParse(number, CultureInfo.InvariantCulture, out var days) => Moving(days),
            _ => throw new InputException($"'{text}' is not a window. Write a number of days, expanding or in-sample."),
        };

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        Days?.ToString(CultureInfo.InvariantCulture) ?? (Kind == WindowKind.Expanding ? "expanding" : "in-sample");
}
