namespace BikeDispatch.Host.Commands;

/// <summary>Where a command writes: results to <paramref name="Out"/>, progress and warnings to <paramref name="Error"/>.</summary>
/// <param name="Interactive">Whether a person watches <paramref name="Error"/>, so that it can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive = false)
{
    public Func<string, string?> Variable { get; init; } = _ => null;

    public Func<string> Password { get; init; } = PasswordPrompt.Read;

    public static Terminal OfConsole() =>
        new(Console.Out, Console.Error, !Console.IsErrorRedirected) { Variable = Environment.GetEnvironmentVariable };

    public void Warn(string message) => Error.WriteLine($"warning: {message}");
}
