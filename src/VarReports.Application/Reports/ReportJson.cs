using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace VarReports.Application.Reports;

/// <summary>Writes JSON for people and scripts: indented, with camel-case names.</summary>
public static class ReportJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    /// <summary>Writes the value as UTF-8, and a line break after it.</summary>
    public static async Task WriteAsync<T>(Stream output, T value, CancellationToken stop = default)
    {
        await JsonSerializer.SerializeAsync(output, value, Options, stop);
        await output.WriteAsync("\n"u8.ToArray(), stop);
    }
}
