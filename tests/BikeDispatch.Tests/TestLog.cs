using Microsoft.Extensions.Logging;

namespace BikeDispatch.Tests;

/// <summary>Hands the text of each warning and error to the test.</summary>
internal sealed class TestLog(Action<string> onWarning) : ILogger
{
    /// <summary>For input that must raise no warning.</summary>
    public static readonly TestLog Failing = new(Assert.Fail);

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
