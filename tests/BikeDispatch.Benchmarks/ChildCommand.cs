using System.Diagnostics;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// The command in a process of its own, so that its start-up and memory are measured as a user meets them.
/// </summary>
internal sealed class ChildCommand : IDisposable
{
    private const int SampleIntervalMs = 10;
    private const int ExitWaitMs = 1000;

    private static readonly string Executable = typeof(Terminal).Assembly.Location;

    private readonly Stopwatch stopwatch = Stopwatch.StartNew();
    private readonly Process process;
    private long peakBytes;

    public ChildCommand(params string[] arguments) =>
        process = Process.Start(
            new ProcessStartInfo("dotnet", [Executable, .. arguments]) { RedirectStandardOutput = true }
        )!;

    public StreamReader Output => process.StandardOutput;

    public double Seconds => stopwatch.Elapsed.TotalSeconds;

    public double PeakMiB => peakBytes / (double)Limits.MiB;

    public double CurrentMiB
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / (double)Limits.MiB;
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
        catch (InvalidOperationException) when (process.WaitForExit(ExitWaitMs))
        {
            // It ended since the last sample, which stands.
        }
    }

    /// <returns>All that it printed.</returns>
    public async Task<string> FinishAsync()
    {
        var output = Output.ReadToEndAsync();
        while (!process.WaitForExit(SampleIntervalMs))
            SampleMemory();
        stopwatch.Stop();
        if (process.ExitCode != 0)
        {
            var commandName = process.StartInfo.ArgumentList[1];
            throw new InvalidOperationException($"{commandName} ended with status {process.ExitCode}.");
        }
        return await output;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
