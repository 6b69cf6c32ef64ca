namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>What a policy's program did wrong, and the fix. Whoever catches it adds which policy, and when.</summary>
internal sealed class ProgramFault(string message) : Exception(message);
