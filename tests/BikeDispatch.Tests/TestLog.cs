using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests;

/// <summary>Hands the text of each warning and error to the test.</summary>
internal sealed class TestLog(Action<string> onWarning) : ILogger, ILoggerProvider
{
    /// <summary>For input that must raise no warning.</summary>
    public static readonly TestLog Failing = new(Assert.Fail);

    /// <summary>The web server's own warnings are left out.</summary>
    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("BikeDispatch", StringComparison.Ordinal) ? this : NullLogger.Instance;

    public void Dispose() { }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
            onWarning(formatter(state, exception));
    }
}
