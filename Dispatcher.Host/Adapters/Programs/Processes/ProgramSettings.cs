namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>What all the programs of one command share.</summary>
/// <param name="TimeLimit">For each answer, with the time to read what came before it.</param>
internal sealed record ProgramSettings(TimeSpan TimeLimit, ProgramLog? Log, CancellationToken Cancellation);
