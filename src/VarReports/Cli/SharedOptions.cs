using System.CommandLine;
using VarReports.Application;
using VarReports.Application.Experiments;
using VarReports.Application.Series.Reading;
using VarReports.Numerics;

namespace VarReports.Cli;

/// <summary>The options that more than one command takes.</summary>
internal static class SharedOptions
{
    public static Option<string?> Db { get; } = new("--db")
    {
        HelpName = "PATH",
        Description = "The database: a SQLite file, or a PostgreSQL connection string. [default: VARREPORTS_DB, else a file in your data folder]",
        Recursive = true,
    };

    public static Option<string?> Format { get; } = Choice("--format", "How to write the result. [default: table]", "table", "json", "csv");

    public static Option<string?> From { get; } = Text("--from", "DATE", "The first day, such as 2008-01-01.");

    public static Option<string?> To { get; } = Text("--to", "DATE", "The last day, included.");

    public static Option<string?> RankBy { get; } =
        Text("--rank-by", "RULE", $"The ranking rule: {string.Join(", ", RankingRule.All)}. [default: the study's or the experiment's own, else {RankingRule.Default}]");

    public static Option<int?> Threads { get; } = new("--threads")
    {
        HelpName = "N",
        Description = "Threads for the calculations; results do not depend on it. [default: one for each core]",
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, null, out var count) || count is < 1 or > 1024)
            {
                given.AddError($"--threads takes a number from 1 to 1024, not '{given.Tokens[0].Value}'.");
            }

            return count;
        },
    };

    public static Option<string?> Forecasts { get; } =
        Text("--forecasts", "OUT.csv", "Also write every day's forecasts, with the columns series,model,date,tail,level,return,var,es.");

    public static Option<bool> FailOnReject { get; } = new("--fail-on-reject")
    {
        Description = "Exit with 3 if any model is rejected, or has no forecasts, at any series, tail and level.",
    };

    public static Option<string?> Name { get; } = Text("--name", "TEXT", "A name for the experiment.");

    public static Option<int?> DqLags { get; } = new("--dq-lags") { HelpName = "N", Description = "Lagged violations in the DQ test. [default: 4]" };

    public static Option<double?> CostOfCapital { get; } = new("--cost-of-capital")
    {
        HelpName = "RATE",
        Description = "The daily cost of capital in the firm's loss. [default: 0.0001]",
    };

    public static Option<string?> Values { get; } = Choice(
        "--values",
        "What a file's numbers are. Returns are log returns, taken as they are, and need no dates. [default: prices]",
        "prices", "returns", "percent-returns", "simple-returns", "percent-simple-returns");

    private static Option<string?> Column { get; } = Text("--column", "NAME", "The file's column to read, by heading or by number from 1.");

    private static Option<string?> DateFormat { get; } = Text("--date-format", "PATTERN", "How the file writes dates, such as dd/MM/yyyy, where that is ambiguous.");

    private static Option<string?> Mark { get; } = Choice("--decimal-mark", "The file's decimal mark, where that is ambiguous.", "point", "comma");

    private static Option<string?> Sheet { get; } = Text("--sheet", "NAME", "The workbook's sheet to read. [default: the first with a table]");

    /// <summary>The options for reading any file; a file of series takes <see cref="Values"/> as well.</summary>
    public static Option[] Reading => [Column, DateFormat, Mark, Sheet];

    public static Option<string?> Text(string name, string placeholder, string description) => new(name) { HelpName = placeholder, Description = description };

    public static Option<string?> Choice(string name, string description, params string[] words) =>
        new Option<string?>(name) { Description = description, HelpName = string.Join('|', words) }.AcceptOnlyFromAmong(words);

    public static Workspace OpenWorkspace(this ParseResult parsed) => Workspace.Open(parsed.GetValue(Db));

    public static OutputFormat OutputFormat(this ParseResult parsed) => Word<OutputFormat>(parsed.GetValue(Format)) ?? Cli.OutputFormat.Table;

    public static DateOnly? Date(this ParseResult parsed, Option<string?> option) => parsed.GetValue(option) is { } text ? Notation.ParseDate(text) : null;

    public static RankingRule? Rule(this ParseResult parsed) => parsed.GetValue(RankBy) is { } name ? Notation.ParseRule(name) : null;

    /// <summary>The settings that both run and backtest take.</summary>
    public static ExperimentOptions ExperimentOptions(this ParseResult parsed) =>
        new()
        {
            From = parsed.GetValue(From),
            To = parsed.GetValue(To),
            RankBy = parsed.GetValue(RankBy),
            DqLags = parsed.GetValue(DqLags),
            CostOfCapital = parsed.GetValue(CostOfCapital),
        };

    public static ReadOptions ReadOptions(this ParseResult parsed) =>
        new()
        {
            Column = parsed.GetValue(Column),
            DateFormat = parsed.GetValue(DateFormat),
            Values = Word<ValueKind>(parsed.GetValue(Values)) ?? ValueKind.Prices,
            DecimalMark = Word<DecimalMark>(parsed.GetValue(Mark)),
            Sheet = parsed.GetValue(Sheet),
        };

    private static T? Word<T>(string? word) where T : struct, Enum =>
        word is null ? null : Enum.Parse<T>(word.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
}
