return await VarReports.Cli.CommandLine.RunAsync(args);
