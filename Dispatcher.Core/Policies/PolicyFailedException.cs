namespace BikeDispatch.Policies;

/// <summary>
/// Thrown in place of a policy's answer, to have the fallback plan this epoch. The policy may still be running.
/// </summary>
internal sealed class PolicyFailedException() : Exception("The policy gave no answer.");
