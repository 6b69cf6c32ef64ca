using System.Text.Json.Nodes;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>Runs <c>bikedispatch</c> in process, with a scratch folder for what it writes.</summary>
internal sealed class Shell : IDisposable
{
    public static readonly string Repository = FindRepository();

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("bikedispatch-test-");

    public static async Task<Ran> RunAsync(params string[] args)
    {
        StringWriter output = new();
        StringWriter error = new();
        var status = await CommandLine.RunAsync(
            args,
            new Terminal(TextWriter.Synchronized(output), TextWriter.Synchronized(error)),
            TestContext.Current.CancellationToken
        );
        return new Ran(status, output.ToString(), error.ToString());
    }

    public static async Task<JsonNode> JsonAsync(params string[] args)
    {
        var ran = await RunAsync([.. args, "--json"]);
        Assert.True(ran.Status == 0, ran.Error);
        return JsonNode.Parse(ran.Output)!;
    }

    /// <summary>A path in the real data beside the repository. The test is skipped where there is none.</summary>
    public static string Shared(string path)
    {
        var full = Path.GetFullPath(Path.Combine(Repository, "..", "shared", path));
        Assert.SkipUnless(Path.Exists(full), $"No real data at {full}.");
        return full;
    }

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public void Dispose() => scratch.Delete(recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "BikeDispatch.sln")))
            folder = folder.Parent!;
        return folder.FullName;
    }

    internal sealed record Ran(int Status, string Output, string Error);
}
