using System.Collections.Concurrent;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Adapters.Programs;

/// <summary>
/// A policy that is another program. Each scenario has a process to itself. That process is new, unless the program
/// has promised that no scenario affects a later one: otherwise the figures would depend on the threads.
/// </summary>
internal sealed class PolicyProgram : IDisposable
{
    private readonly ProgramCommand command;
    private readonly ProgramSettings settings;
    private readonly ConcurrentStack<ProgramConnection> idle = new();

    /// <summary>Starts the first process now, so that a wrong command is found before any long work.</summary>
    public PolicyProgram(ProgramCommand command, ProgramSettings settings)
    {
        this.command = command;
        this.settings = settings;
        var first = new ProgramConnection(command, settings, "at its start, before any simulated time");
        idle.Push(first);
        Choice = new PolicyChoice(command.Name, first.Greeting.WantsForecast, _ => () => new ScenarioPolicy(this))
        {
            IsProgram = true,
        };
    }

    public PolicyChoice Choice { get; }

    public AnswerCounts Counts { get; } = new();

    /// <summary>Call it once no scenario runs.</summary>
    public void Dispose() => Parallel.ForEach(idle, connection => connection.Dispose());

    private ProgramConnection Take(Epoch epoch) =>
        idle.TryPop(out var connection)
            ? connection
            : new ProgramConnection(command, settings, ProgramConnection.When(epoch));

    private void GiveBack(ProgramConnection connection)
    {
        if (connection.IsReusable)
            idle.Push(connection);
        else
            connection.Dispose();
    }

    /// <summary>It takes a process at its first decision, so a scenario without vans needs none.</summary>
    private sealed class ScenarioPolicy(PolicyProgram program) : IPolicy, IDisposable
    {
        private ProgramConnection? connection;

        public void Replan(Epoch epoch)
        {
            if (connection is null)
            {
                connection = program.Take(epoch);
                connection.StartScenario(epoch.City);
            }
            new RouteApplier(epoch, program.Counts).Apply(connection.Ask(epoch));
        }

        public void Dispose()
        {
            if (connection is not null)
                program.GiveBack(connection);
            connection = null;
        }
    }
}
