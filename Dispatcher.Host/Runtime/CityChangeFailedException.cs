namespace BikeDispatch.Host.Runtime;

/// <summary>The new city could not be started. Nothing has changed.</summary>
internal sealed class CityChangeFailedException(Exception cause) : Exception(cause.Message, cause);
