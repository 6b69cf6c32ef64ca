using System.CommandLine;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Host.Formats;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that make another program a policy. Only commands that simulate have them.</summary>
internal sealed class ProgramOptions
{
    private const int DefaultTimeoutSeconds = 10;

    private readonly Option<string[]> programs = new("--program")
    {
        Description = "Run another program as a policy, such as \"mine=python3 my_policy.py\".",
        HelpName = "NAME=COMMAND",
    };
    private readonly Option<int?> timeout = CommonOptions.Whole(
        "--program-timeout",
        $"The seconds that a program may take for one answer. {DefaultTimeoutSeconds} by default.",
        least: 1,
        most: 86_400
    );
    private readonly Option<string?> log = new("--program-log")
    {
        Description = "Write every line to and from a program, and its standard error.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(programs);
        command.Add(timeout);
        command.Add(log);
    }

    /// <summary>Checks the options, but starts no program.</summary>
    public AvailablePolicies Read(ParseResult parsed, CancellationToken cancellation)
    {
        var commands = Array.ConvertAll(parsed.GetValue(programs) ?? [], ProgramCommand.Parse);
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in commands.Select(command => command.Name))
        {
            if (!names.Add(name) || PolicyCatalog.FindOrNull(name) is not null)
                throw new InputException($"--program: there is already a policy \"{name}\". Choose another name.");
        }

        var logPath = parsed.GetValue(log);
        if (commands.Length == 0 && (logPath is not null || parsed.GetValue(timeout) is not null))
            throw new InputException("--program-timeout and --program-log need --program. Add it, or remove them.");
        var timeLimit = TimeSpan.FromSeconds(parsed.GetValue(timeout) ?? DefaultTimeoutSeconds);
        var programLog = logPath is null ? null : new ProgramLog(OutputFile.Create("--program-log", logPath));
        return new AvailablePolicies(commands, new ProgramSettings(timeLimit, programLog, cancellation));
    }
}
