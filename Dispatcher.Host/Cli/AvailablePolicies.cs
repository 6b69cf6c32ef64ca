using BikeDispatch.Host.Adapters.Programs;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Cli;

/// <summary>The built-in policies and one command's programs. Disposing of it ends the programs.</summary>
internal sealed class AvailablePolicies(IReadOnlyList<ProgramCommand> commands, ProgramSettings settings) : IDisposable
{
    private readonly List<PolicyProgram> started = [];

    public IReadOnlyList<string> ProgramNames { get; } = [.. commands.Select(command => command.Name)];

    public IReadOnlyList<PolicyProgram> Started => started;

    /// <summary>Starts a program the first time that it is named.</summary>
    public PolicyChoice Find(string name)
    {
        var command = commands.FirstOrDefault(each =>
            each.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (command is null)
            return FindBuiltIn(name);
        if (started.Find(program => program.Choice.Name == command.Name) is { } running)
            return running.Choice;
        started.Add(new PolicyProgram(command, settings));
        return started[^1].Choice;
    }

    /// <summary>The one policy that --policy and --program name together.</summary>
    public PolicyChoice ForStudy(string? named, string byDefault)
    {
        var names = (named?.Split(',', StringSplitOptions.TrimEntries) ?? [])
            .Union(ProgramNames, StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (names.Count > 1)
        {
            throw new InputException(
                $"A study runs one policy, and was given {Spelling.Quote(string.Join(",", names))}. "
                    + "Run it once for each: the same --seed gives the same riders. Or compare them with evaluate."
            );
        }
        return Find(names.SingleOrDefault() ?? byDefault);
    }

    public void Dispose()
    {
        foreach (var program in started)
            program.Dispose();
        settings.Log?.Dispose();
    }

    private PolicyChoice FindBuiltIn(string name)
    {
        try
        {
            return PolicyCatalog.Find(name);
        }
        catch (InputException error)
        {
            var hint =
                commands.Count > 0
                    ? $"--program adds {string.Join(", ", ProgramNames)}."
                    : "To run a program of your own, use --program.";
            throw new InputException($"{error.Message} {hint}", error);
        }
    }
}
