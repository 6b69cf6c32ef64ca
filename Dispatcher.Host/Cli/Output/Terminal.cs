using BikeDispatch.Host.Hosting;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>What a command reads from and writes to, so that a test can replace it.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For progress and warnings.</param>
/// <param name="Interactive">Whether a person watches <paramref name="Error"/>, so that it can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive = false)
{
    /// <summary>Reads an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = _ => null;

    public IReadOnlyList<string> VariableNames { get; init; } = [];

    /// <summary>Asks for a password.</summary>
    public Func<string> Password { get; init; } = PasswordPrompt.Read;

    public static Terminal OfConsole() =>
        new(Console.Out, Console.Error, Interactive: !Console.IsErrorRedirected)
        {
            Variable = Environment.GetEnvironmentVariable,
            VariableNames = [.. Environment.GetEnvironmentVariables().Keys.Cast<string>()],
        };

    /// <summary>Writes each warning as a line of <see cref="Error"/>.</summary>
    public ILogger Log =>
        new TerminalLog(Error, LogFormat.Text, LogLevel.Warning, TimeProvider.System).CreateLogger("BikeDispatch");
}
