namespace VarReports.Application;

/// <summary>This build of VarReports.</summary>
public static class Product
{
    /// <summary>Stored with each experiment; only the same version adds results to it.</summary>
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
