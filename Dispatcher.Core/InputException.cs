namespace BikeDispatch;

/// <summary>
/// Bad input or usage. The message names the place, the cause and the fix, and is all that the user sees.
/// </summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
