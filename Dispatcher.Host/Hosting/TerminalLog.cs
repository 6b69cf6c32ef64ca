using System.Text;
using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Writes each log event as one line: of text, or of JSON with the event's own fields.</summary>
internal sealed class TerminalLog(TextWriter output, LogFormat format, LogLevel leastLevel, TimeProvider time)
    : ILoggerProvider
{
    public ILogger CreateLogger(string categoryName)
    {
        // Below the level of errors the web server logs addresses, and a driver's link has a secret in it.
        var isOurs = categoryName.StartsWith("BikeDispatch", StringComparison.Ordinal);
        return new Logger(this, categoryName, isOurs ? leastLevel : LogLevel.Error);
    }

    public void Dispose() { }

    private static string TextOf(LogEvent entry)
    {
        var line = $"{WireName<LogLevel>.Of(entry.Level)}: {TextTable.Printable(entry.Message)}";
        return entry.Error is null ? line : $"{line}{Environment.NewLine}{entry.Error}";
    }

    private void Write(LogEvent entry)
    {
        var line =
            format == LogFormat.Text
                ? TextOf(entry)
                : Encoding.UTF8.GetString(Payload.Of(json => WriteJson(json, entry)));
        lock (output)
            output.WriteLine(line);
    }

    private void WriteJson(Utf8JsonWriter json, LogEvent entry)
    {
        json.WriteStartObject();
        json.WriteString("time", time.GetUtcNow());
        json.WriteString("level", WireName<LogLevel>.Of(entry.Level));
        json.WriteString("category", entry.Category);
        json.WriteString("message", entry.Message);
        json.WriteStartObject("fields");
        foreach (var (key, value) in entry.Fields.Where(field => field.Key != "{OriginalFormat}"))
            json.WriteString(key, value?.ToString());
        json.WriteEndObject();
        json.WriteIfSet("exception", entry.Error?.ToString());
        json.WriteEndObject();
    }

    private sealed record LogEvent(
        LogLevel Level,
        string Category,
        string Message,
        IEnumerable<KeyValuePair<string, object?>> Fields,
        Exception? Error
    );

    private sealed class Logger(TerminalLog log, string category, LogLevel leastLevel) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= leastLevel;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            // A HubException is an answer to the caller, not a fault, and a client could fill the log with them.
            if (!IsEnabled(logLevel) || exception is HubException)
                return;
            var fields = state as IEnumerable<KeyValuePair<string, object?>> ?? [];
            log.Write(new LogEvent(logLevel, category, formatter(state, exception), fields, exception));
        }
    }
}
