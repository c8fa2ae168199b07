using System.CommandLine;
using VarReports.Application;

namespace VarReports.Cli;

internal static class ServeCommand
{
    private static readonly Option<string?> Urls = SharedOptions.Text(
        "--urls", "URL", $"Where to listen. Beyond this machine, visitors need a key to change anything. [default: {Workspace.DefaultAddress}]");

    public static Command Create() =>
        Create(
            "serve",
            "Serve the site, and complete every unfinished experiment. A new database starts with the default experiment on the two samples.",
            "varreports serve",
            "varreports serve --urls http://localhost:8080 --db team.db");

    public static Command Create(string name, string description, params string[] examples)
    {
        var command = new CommandWithExamples(name, description, examples) { Urls, SharedOptions.Threads };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        using var workspace = parsed.OpenWorkspace();
        await workspace.Runner.StartFirstExperimentAsync(stop);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var working = Task.Run(() => workspace.Runner.ServeAsync(parsed.GetValue(SharedOptions.Threads), Terminal.Tell, over.Token), CancellationToken.None);
        try
        {
            await Task.Delay(Timeout.Infinite, stop);
        }
        finally
        {
            await over.CancelAsync();
            await working;
        }
    }
}
