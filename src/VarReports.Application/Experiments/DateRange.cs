namespace VarReports.Application.Experiments;

/// <summary>The days from one date to another, both included.</summary>
public sealed record DateRange(DateOnly From, DateOnly To)
{
    /// <summary>Reads 2008-01-01..2009-12-31.</summary>
    /// <exception cref="InputException">The text is no range.</exception>
    public static DateRange Parse(string text) =>
        text.Split("..") is [var from, var to]
            ? new(Notation.ParseDate(from), Notation.ParseDate(to))
            : throw new InputException($"'{text}' is not a range of dates. Write it as 2008-01-01..2009-12-31.");

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => $"{Notation.Date(From)}..{Notation.Date(To)}";
}
