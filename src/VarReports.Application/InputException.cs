namespace VarReports.Application;

/// <summary>Something the user gave cannot be used. The message says what, and is shown as it stands.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
