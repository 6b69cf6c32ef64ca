using BikeDispatch.Host.Storage;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime;

/// <summary>The new city could not be started. Nothing has changed.</summary>
internal sealed class CityChangeFailedException(Exception cause) : Exception(cause.Message, cause)
{
    /// <summary>Whether the same change may succeed later, because it was the disk that refused it.</summary>
    public bool IsDiskFault => InnerException is SqliteException error && Database.IsDiskFault(error);
}
