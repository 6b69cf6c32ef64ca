using System.Text;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Writes each log event as one line, of text or of JSON with the event's own fields, to the command's standard error.</summary>
internal sealed class TerminalLog(TextWriter output, LogFormat format, LogLevel least, TimeProvider time)
    : ILoggerProvider
{
    // Below this level the web server logs addresses, and a driver's link has a secret in it.
    public ILogger CreateLogger(string categoryName) =>
        new Logger(
            this,
            categoryName,
            categoryName.StartsWith("BikeDispatch", StringComparison.Ordinal) ? least : LogLevel.Error
        );

    public void Dispose() { }

    private void Write(
        LogLevel level,
        string category,
        string message,
        IEnumerable<KeyValuePair<string, object?>> fields,
        Exception? error
    )
    {
        var name = WireName<LogLevel>.Of(level);
        var line =
            format == LogFormat.Text
                ? $"{name}: {TextTable.Printable(message)}{(error is null ? "" : $"{Environment.NewLine}{error}")}"
                : Encoding.UTF8.GetString(
                    Payload.Of(json =>
                    {
                        json.WriteStartObject();
                        json.WriteString("time", time.GetUtcNow());
                        json.WriteString("level", name);
                        json.WriteString("category", category);
                        json.WriteString("message", message);
                        json.WriteStartObject("fields");
                        foreach (var (key, value) in fields.Where(field => field.Key != "{OriginalFormat}"))
                            json.WriteString(key, value?.ToString());
                        json.WriteEndObject();
                        if (error is not null)
                            json.WriteString("exception", error.ToString());
                        json.WriteEndObject();
                    })
                );
        lock (output)
            output.WriteLine(line);
    }

    private sealed class Logger(TerminalLog log, string category, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            // A HubException is an answer to the caller, not a fault, and a client could fill the log with them.
            if (IsEnabled(logLevel) && exception is not HubException)
            {
                log.Write(
                    logLevel,
                    category,
                    formatter(state, exception),
                    state as IEnumerable<KeyValuePair<string, object?>> ?? [],
                    exception
                );
            }
        }
    }
}
