using System.Diagnostics;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Adapters.Programs;

/// <summary>A Python program in a folder whose name has a space. Each process of it notes its id.</summary>
internal sealed class ScratchProgram : IDisposable
{
    public static readonly string Example = Path.Combine(Shell.Repository, "docs", "examples", "policy.py");

    private const string Preamble = """
        import json, os, subprocess, sys, time
        def note(pid):
            open(os.path.join(os.path.dirname(__file__), f"{pid}.pid"), "w").close()
        def say(line):
            print(json.dumps(line), flush=True)
        def start_child():
            note(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
        note(os.getpid())
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("my policy-");

    public ScratchProgram(string source) => File.WriteAllText(PathOf("mine.py"), $"{Preamble}\n{source}\n");

    /// <summary>The value for <c>--program</c>.</summary>
    public string Option => $"mine=python3 '{PathOf("mine.py")}'";

    public IReadOnlyList<int> ProcessIds =>
        [.. folder.GetFiles("*.pid").Select(file => int.Parse(Path.GetFileNameWithoutExtension(file.Name), null))];

    /// <summary>A program that runs one line of Python at each decision, which it has in <c>line</c>.</summary>
    public static ScratchProgram Deciding(string statement, string greeting = "{'protocol': 1}") =>
        new(
            $"""
            for text in sys.stdin:
                line = json.loads(text)
                if line["type"] == "hello":
                    say({greeting})
                elif line["type"] == "decide":
                    {statement}
            """
        );

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public Task<Shell.Ran> EvaluateAsync(params string[] more) =>
        Shell.RunAsync(["evaluate", "--policy", "mine", "--program", Option, "--scenarios", "1", .. more]);

    public async Task AssertAllEndedAsync()
    {
        Assert.NotEmpty(ProcessIds);
        await Eventually.TrueAsync(() => !ProcessIds.Any(IsRunning));
    }

    public void Dispose() => folder.Delete(recursive: true);

    /// <summary>In a container, a dead process that lost its parent may stay listed, with no memory.</summary>
    private static bool IsRunning(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return process.WorkingSet64 > 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }
}
