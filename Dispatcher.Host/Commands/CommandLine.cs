using System.CommandLine;

namespace BikeDispatch.Host.Commands;

/// <summary>The <c>bikedispatch</c> command, and its exit statuses.</summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int BadInput = 2;

    public static RootCommand Build(Terminal terminal) => new("Rebalancing for docked bike-share systems: live dispatch and simulation.")
    {
        DemoCommand.Create(terminal),
        InitCommand.Create(terminal),
        ServeCommand.Create(terminal),
        ReplayCommand.Create(terminal),
        FitCommand.Create(terminal),
        EvaluateCommand.Create(terminal),
        Studies.StudyCommand.Create(terminal),
        GenerateCommand.Create(terminal),
    };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var parsed = Build(terminal).Parse(args);
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command is RootCommand ? "" : $" {parsed.CommandResult.Command.Name}";
            terminal.Error.WriteLine($"error: {string.Join(" ", parsed.Errors.Select(error => error.Message))} See `bikedispatch{command} --help`.");
            return BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (InputException error)
        {
            terminal.Error.WriteLine($"error: {error.Message}");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped.");
            return Failed;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"error: {(error is IOException or UnauthorizedAccessException or TimeoutException ? error.Message : error)}");
            return Failed;
        }
    }
}
