using System.CommandLine;
using System.CommandLine.Invocation;
using BikeDispatch.Host.Cli.Help;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>The <c>bikedispatch</c> command, and its exit statuses.</summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int BadInput = 2;

    public static RootCommand Build(Terminal terminal)
    {
        var root = Commands(terminal);
        HelpWithExamples.AddTo(root);
        return root;
    }

    private static RootCommand Commands(Terminal terminal) =>
        new("Rebalancing for docked bike-share systems: live dispatch and simulation.")
        {
            DemoCommand.Create(terminal),
            InitCommand.Create(terminal),
            ServeCommand.Create(terminal),
            BackupCommand.Create(terminal),
            RestoreCommand.Create(terminal),
            AccessCommand.Create(terminal),
            NotifyCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            FitCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            StudyCommand.Create(terminal),
            JournalCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            CompletionCommand.Create(terminal),
        };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            var parsed = Parse(args, terminal);
            OutputPaths.RefuseInputs(parsed);
            foreach (var warning in Settings.MisspeltVariables(parsed, terminal.VariableNames))
                terminal.Log.Warn(warning);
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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or TimeoutException)
        {
            terminal.Error.WriteLine($"error: {error.Message}");
            return Failed;
        }
        catch (Exception error)
        {
            // Anything else is a bug, so the stack trace is printed too.
            terminal.Error.WriteLine($"error: {error}");
            return Failed;
        }
    }

    private static ParseResult Parse(string[] args, Terminal terminal)
    {
        var root = Build(terminal);

        // Without response files, a value that starts with @ is only a value.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, configuration);
        var settings = parsed.Action is HelpWithExamples ? [] : Settings.Missing(parsed, terminal.Variable);
        if (settings.Count > 0)
            parsed = root.Parse([.. args, .. settings.SelectMany(setting => setting.Args)], configuration);
        if (parsed.Action is ParseErrorAction)
            throw new InputException(UsageError(parsed, settings));
        return parsed;
    }

    /// <summary>What is wrong, where the options that it names were set, and where to find help.</summary>
    private static string UsageError(ParseResult parsed, List<OptionSetting> settings)
    {
        var problem = FeedKeyOptions.ProblemWithoutKeys(parsed)
            ?? string.Join(" ", parsed.Errors.Select(error => error.Message));
        var sources = settings
            .Where(setting => problem.Contains(setting.OptionName, StringComparison.Ordinal))
            .Select(setting => $" {setting.OptionName} is set {setting.Source}.");
        var command = $"bikedispatch {Examples.FullNameOf(parsed.CommandResult.Command)}".TrimEnd();
        return $"{problem}{string.Concat(sources)} See `{command} --help`.";
    }
}
