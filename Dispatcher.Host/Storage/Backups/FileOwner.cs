using System.Diagnostics;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Who gets the files that root restores. .NET has no call for owners, so this runs Linux's tools.</summary>
/// <param name="Name">As <c>chown</c> takes it.</param>
internal sealed record FileOwner(string Name)
{
    /// <summary>The folder's owner. If that is root, who may just have made it, the user of this name.</summary>
    /// <returns>Null if this process is not root's, and so can give no file away.</returns>
    public static FileOwner? For(string folder, string? user = null)
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
            return null;
        var owner = Run("stat", "-L", "-c", "%u:%g", "--", folder).Output;
        if (!owner.StartsWith("0:", StringComparison.Ordinal) || string.IsNullOrEmpty(user))
            return new FileOwner(owner);
        var (isKnown, id) = Run("id", "-u", "--", user);
        return new FileOwner(isKnown && id != "0" ? $"{id}:{Run("id", "-g", "--", user).Output}" : owner);
    }

    /// <summary>Links are not followed, and what is in a folder is not changed.</summary>
    public void Give(IEnumerable<string> paths)
    {
        const int PathsPerRun = 500;
        foreach (var some in paths.Chunk(PathsPerRun))
        {
            var (succeeded, output) = Run("chown", ["-h", "--", Name, .. some]);
            if (!succeeded)
                throw new IOException($"The files cannot be given to {Name}. {output}");
        }
    }

    private static (bool Succeeded, string Output) Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return (process.ExitCode == 0, output.Trim());
    }
}
