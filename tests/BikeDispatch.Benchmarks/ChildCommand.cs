using System.Diagnostics;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Benchmarks;

/// <summary>The command in a process of its own, so that its start-up and memory are measured as a user meets them.</summary>
internal sealed class ChildCommand : IDisposable
{
    private const int SampleMs = 10;

    private static readonly string Executable = typeof(Terminal).Assembly.Location;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Process process;
    private long peakBytes;

    public ChildCommand(params string[] arguments) =>
        process = Process.Start(
            new ProcessStartInfo("dotnet", [Executable, .. arguments]) { RedirectStandardOutput = true }
        )!;

    public StreamReader Output => process.StandardOutput;

    public double Seconds => watch.Elapsed.TotalSeconds;

    public double PeakMiB => peakBytes / (double)(1 << 20);

    public double CurrentMiB
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / (double)(1 << 20);
        }
    }

    /// <summary>The system keeps the peak only while the process lives, so it is read until then.</summary>
    public void SampleMemory()
    {
        try
        {
            process.Refresh();
            peakBytes = Math.Max(peakBytes, Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
        }
        catch (InvalidOperationException) when (process.WaitForExit(1000))
        {
            // It ended since the last sample, which stands.
        }
    }

    /// <returns>All that it printed.</returns>
    public async Task<string> FinishAsync()
    {
        var output = Output.ReadToEndAsync();
        while (!process.WaitForExit(SampleMs))
            SampleMemory();
        watch.Stop();
        return process.ExitCode == 0
            ? await output
            : throw new InvalidOperationException(
                $"{process.StartInfo.ArgumentList[1]} ended with status {process.ExitCode}."
            );
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
