using System.Text.RegularExpressions;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests;

/// <summary>A page under docs/, so that tests can run its examples.</summary>
internal sealed partial class ManualPage(string name)
{
    public string Text { get; } =
        File.ReadAllText(Path.Combine(Shell.Repository, "docs", name)).ReplaceLineEndings("\n");

    /// <summary>The first block of code after a heading.</summary>
    public string CodeUnder(string heading)
    {
        var start = Text.IndexOf($"# {heading}\n", StringComparison.Ordinal);
        Assert.True(start >= 0, $"{name} has no heading \"{heading}\".");
        return CodeBlock().Match(Text, start).Groups[1].Value;
    }

    [GeneratedRegex(@"```\w+\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
