using BikeDispatch.Host.Hosting;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Where a command writes: results to <paramref name="Out"/>, progress and warnings to <paramref name="Error"/>.</summary>
/// <param name="Interactive">Whether a person watches <paramref name="Error"/>, so that it can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive = false)
{
    public Func<string, string?> Variable { get; init; } = _ => null;

    public Func<string> Password { get; init; } = PasswordPrompt.Read;

    public static Terminal OfConsole() =>
        new(Console.Out, Console.Error, !Console.IsErrorRedirected) { Variable = Environment.GetEnvironmentVariable };

    /// <summary>Writes each warning as a line of <see cref="Error"/>.</summary>
    public ILogger Log =>
        new TerminalLog(Error, LogFormat.Text, LogLevel.Warning, TimeProvider.System).CreateLogger("BikeDispatch");
}
