namespace BikeDispatch.Host.Formats.Text;

internal static partial class LoggerWarnings
{
    /// <summary>Logs a warning that is already worded for the user.</summary>
    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void Warn(this ILogger logger, string warning);
}
