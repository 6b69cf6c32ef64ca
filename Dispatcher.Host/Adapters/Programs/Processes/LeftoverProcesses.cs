using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;

namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>Ends a program, and the processes that it started.</summary>
internal static class LeftoverProcesses
{
    public static void KillTree(Process process)
    {
        try
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It ended by itself meanwhile, or it belongs to another user.
        }
    }

    /// <summary>
    /// The children of a program that has ended are in no tree. On Linux they can still be found, because they have
    /// inherited its standard error.
    /// </summary>
    public static void KillWritersOf(Stream standardError)
    {
        if (!OperatingSystem.IsLinux() || standardError is not PipeStream pipe)
            return;
        if (TargetOf($"/proc/self/fd/{pipe.SafePipeHandle.DangerousGetHandle()}") is not { } pipeName)
            return;
        foreach (var process in Process.GetProcesses())
        {
            using (process)
            {
                if (TargetOf($"/proc/{process.Id}/fd/2") == pipeName)
                    KillTree(process);
            }
        }
    }

    private static string? TargetOf(string link)
    {
        try
        {
            return new FileInfo(link).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
