using System.Text;
using VarReports.Application;
using VarReports.Application.Reports;

namespace VarReports.Cli;

/// <summary>Results go to stdout; progress, warnings and errors to stderr. Users' text reaches neither with control characters in it.</summary>
internal static class Terminal
{
    public static Encoding Encoding { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>One line on stderr.</summary>
    public static void Tell(string message) => Console.Error.WriteLine(PlainText.Line(message));

    /// <summary>A buffered stdout, to be disposed.</summary>
    public static StreamWriter Output() => new(Console.OpenStandardOutput(), Encoding, 1 << 16);

    public static void Line(this TextWriter output, string text = "") => output.WriteLine(PlainText.Line(text));

    /// <summary>Writes the same result in whichever of the three formats is asked for.</summary>
    public static async Task WriteAsync<T>(OutputFormat format, T json, IEnumerable<IEnumerable<object?>> csv, Action<TextWriter> table)
    {
        await using var output = Output();
        switch (format)
        {
            case OutputFormat.Json:
                await ReportJson.WriteAsync(output.BaseStream, json);
                break;
            case OutputFormat.Csv:
                await output.WriteAsync(string.Concat(csv.Select(ReportCsv.Line)));
                break;
            default:
                table(output);
                break;
        }
    }
}

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}
