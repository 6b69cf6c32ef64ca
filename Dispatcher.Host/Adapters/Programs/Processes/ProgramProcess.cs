using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>
/// A running program that is sent lines and answers with lines. Each of its three streams has a thread, so that a full
/// pipe can never hold the caller past the time limit. The thread pool will not do: the simulation keeps it busy.
/// </summary>
internal sealed class ProgramProcess : IDisposable
{
    private const int LongestAnswerMiB = 4;
    private const int LongestAnswerBytes = LongestAnswerMiB * 1024 * 1024;
    private const int LongestErrorLineBytes = 1000;
    private const int ErrorLinesKept = 15;

    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ShortWait = TimeSpan.FromMilliseconds(200);

    private readonly Process process;
    private readonly ProgramSettings settings;
    private readonly string label;
    private readonly BlockingCollection<byte[]> input = [];
    private readonly BlockingCollection<byte[]> output = new(boundedCapacity: 1);
    private readonly ConcurrentQueue<string> lastErrorLines = new();
    private readonly Thread errorReader;
    private volatile bool isWriting;
    private bool isEnded;

    /// <exception cref="ProgramFault">It could not be started.</exception>
    public ProgramProcess(ProgramCommand command, ProgramSettings settings)
    {
        this.settings = settings;
        process = Start(command);
        label = $"{command.Name} {process.Id}";
        var standardInput = process.StandardInput.BaseStream;
        var standardOutput = process.StandardOutput.BaseStream;
        var standardError = process.StandardError.BaseStream;
        StartThread(() => WriteInput(standardInput));
        StartThread(() => ReadOutput(standardOutput));
        errorReader = StartThread(() => ReadErrors(standardError));
    }

    /// <summary>The end of its standard error. It is complete once the program has been ended.</summary>
    public IReadOnlyList<string> LastErrorLines => [.. lastErrorLines];

    /// <summary>Does not wait for the program to read it.</summary>
    public void Send(byte[] line)
    {
        settings.Log?.Write($"{label} in", line);
        input.Add(line);
    }

    /// <exception cref="ProgramFault">No line came in time, or it was too long.</exception>
    public byte[] Receive()
    {
        var line = WaitForLine() ?? throw WhyNoAnswer();
        if (line.Length > LongestAnswerBytes)
        {
            throw new ProgramFault(
                $"It wrote a line of more than {LongestAnswerMiB} MiB, the limit. "
                    + "Write only the answer to standard output, and end it with a line break."
            );
        }
        return line;
    }

    /// <summary>Ends it at once, with the processes that it started.</summary>
    public void Kill() => End(timeToExit: TimeSpan.Zero);

    /// <summary>Closes its input, which asks it to end, and kills it if it does not.</summary>
    public void Dispose() => End(settings.Cancellation.IsCancellationRequested ? TimeSpan.Zero : TimeToExit);

    private static Process Start(ProgramCommand command)
    {
        var start = new ProcessStartInfo(command.File, command.Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            var cause = Directory.Exists(command.File)
                ? "It is a folder"
                : Marshal.GetPInvokeErrorMessage(error.NativeErrorCode).TrimEnd('.');
            throw new ProgramFault(
                $"{Spelling.Quote(command.File)} could not be started: {cause}. Check the command in --program. "
                    + "Put a script's interpreter first, and quotes round a path with spaces: "
                    + $"--program \"{command.Name}=python3 'my folder/policy.py'\"."
            );
        }
    }

    private static Thread StartThread(Action useStream)
    {
        var thread = new Thread(UseUntilClosed) { IsBackground = true };
        thread.Start();
        return thread;

        void UseUntilClosed()
        {
            try
            {
                useStream();
            }
            catch (Exception error) when (error is IOException or InvalidOperationException)
            {
                // The program has ended, or is being ended. Receive says so, if anyone still waits.
            }
        }
    }

    private void WriteInput(Stream stream)
    {
        using (stream)
        {
            foreach (var line in input.GetConsumingEnumerable())
            {
                isWriting = true;
                stream.Write([.. line, (byte)'\n']);
                stream.Flush();
                isWriting = false;
            }
        }
    }

    private void ReadOutput(Stream stream)
    {
        using (stream)
        {
            foreach (var line in LineReader.Read(stream, LongestAnswerBytes))
            {
                settings.Log?.Write($"{label} out", line);
                output.Add(line);
            }
        }
        output.CompleteAdding();
    }

    private void ReadErrors(Stream stream)
    {
        foreach (var line in LineReader.Read(stream, LongestErrorLineBytes))
        {
            settings.Log?.Write($"{label} err", line);
            lastErrorLines.Enqueue(TextTable.Printable(Encoding.UTF8.GetString(line)).TrimEnd());
            if (lastErrorLines.Count > ErrorLinesKept)
                lastErrorLines.TryDequeue(out _);
        }
    }

    /// <summary>It also watches for the program's end, because a child of it may keep the output open.</summary>
    private byte[]? WaitForLine()
    {
        var started = Stopwatch.GetTimestamp();
        var hadExited = false;
        while (!output.IsCompleted && Stopwatch.GetElapsedTime(started) < settings.TimeLimit)
        {
            if (output.TryTake(out var line, (int)ShortWait.TotalMilliseconds, settings.Cancellation))
                return line;
            // Waiting once more lets its last line arrive.
            if (hadExited)
                break;
            hadExited = process.HasExited;
        }
        return null;
    }

    private ProgramFault WhyNoAnswer()
    {
        // Ctrl+C reaches the program too, and may end it before this process has heard.
        settings.Cancellation.WaitHandle.WaitOne(ShortWait);
        settings.Cancellation.ThrowIfCancellationRequested();

        const string KeepRunning = "It must answer each hello and decide, until its input ends.";
        if (process.WaitForExit(output.IsCompleted ? TimeToExit : TimeSpan.Zero))
            return new ProgramFault($"It ended with exit status {process.ExitCode}, and gave no answer. {KeepRunning}");
        if (output.IsCompleted)
            return new ProgramFault($"It closed its standard output. {KeepRunning}");

        var limit = $"{settings.TimeLimit.TotalSeconds} s";
        var problem = isWriting
            ? $"It did not read its input within {limit}. Read standard input line by line, and read every line."
            : $"It gave no answer within {limit}. Read standard input line by line. "
                + "End each answer with a line break, and flush standard output (in Python, print(..., flush=True)).";
        return new ProgramFault($"{problem} If it only needs more time, raise --program-timeout.");
    }

    private void End(TimeSpan timeToExit)
    {
        if (isEnded)
            return;
        isEnded = true;

        // With no time to exit, the input stays open: the program could end first, and its children leave the tree.
        if (timeToExit > TimeSpan.Zero)
            input.CompleteAdding();
        if (!process.WaitForExit(timeToExit))
            LeftoverProcesses.KillTree(process);
        process.WaitForExit(TimeToExit);
        input.CompleteAdding();
        output.CompleteAdding();

        var standardError = process.StandardError.BaseStream;
        if (!errorReader.Join(ShortWait))
            LeftoverProcesses.KillWritersOf(standardError);
        if (errorReader.Join(TimeToExit))
            standardError.Dispose();
        process.Dispose();
    }
}
