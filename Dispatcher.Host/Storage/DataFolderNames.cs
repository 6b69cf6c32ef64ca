namespace BikeDispatch.Host.Storage;

/// <summary>What a data folder holds besides the journal and its lock.</summary>
internal static class DataFolderNames
{
    public const string Access = "access.db";
    public const string Learnt = "learnt";
    public const string City = "city";
    public const string Backups = "backups";

    /// <summary>What receivers have been told. No backup takes it, because an old copy would tell them again.</summary>
    public const string Notifications = "notifications";

    /// <summary>How the name of a folder starts that holds what one restore replaced.</summary>
    public const string ReplacedPrefix = "replaced-";

    /// <summary>This file is there while a restore moves files. It names the folder of what is replaced.</summary>
    public const string RestoreMarker = "restore-unfinished.txt";

    /// <summary>SQLite keeps a part of a database in files with these endings.</summary>
    public static readonly IReadOnlyList<string> SqliteSuffixes = ["-wal", "-shm", "-journal"];
}
