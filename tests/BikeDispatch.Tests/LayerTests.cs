using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using BikeDispatch.Dispatching;
using BikeDispatch.Feed;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests;

/// <summary>
/// Each folder is a namespace, and no two use each other. docs/architecture.md has the map. Uses are read from the
/// compiled code, and also from the <c>using</c> lines, because a constant leaves no trace in the compiled code.
/// </summary>
public partial class LayerTests
{
    private const string HostPrefix = "BikeDispatch.Host.";

    /// <summary>Lowest first. Folders on one line do not use each other.</summary>
    private static readonly string[][] HostLayers =
    [
        ["Formats"],
        ["CityData"],
        ["Reports", "Storage"],
        ["Runtime"],
        ["Adapters"],
        ["Hosting"],
        ["Cli"],
    ];

    private static readonly Use[] Uses =
    [
        .. CompiledUses().Concat(WrittenUses()).Where(use => use.From != use.To).Distinct(),
    ];

    [Fact]
    public void No_namespaces_use_each_other_in_a_circle()
    {
        Assert.Contains(new Use("BikeDispatch.Dispatching", "BikeDispatch.Policies"), Uses);
        Assert.Empty(UsesInCircles(Uses));
    }

    [Fact]
    public void A_circle_is_found_however_long_it_is()
    {
        Use[] circle = [new("A", "B"), new("B", "C"), new("C", "A")];

        Assert.Equal(circle, UsesInCircles([.. circle, new Use("C", "D")]));
    }

    [Fact]
    public void Each_folder_of_the_host_uses_only_the_layers_below_it()
    {
        var betweenFolders = Uses.Where(use => use.From.StartsWith(HostPrefix, StringComparison.Ordinal))
            .Where(use => use.To.StartsWith(HostPrefix, StringComparison.Ordinal))
            .Where(use => FolderOf(use.From) != FolderOf(use.To))
            .ToList();

        var foldersSeen = betweenFolders.SelectMany(use => new[] { FolderOf(use.From), FolderOf(use.To) });
        Assert.Equal(HostLayers.SelectMany(layer => layer).Order(), foldersSeen.Distinct().Order());
        Assert.DoesNotContain(betweenFolders, use => LayerOf(use.To) >= LayerOf(use.From));
    }

    private static string FolderOf(string hostNamespace) => hostNamespace[HostPrefix.Length..].Split('.')[0];

    private static int LayerOf(string hostNamespace) =>
        Array.FindIndex(HostLayers, layer => layer.Contains(FolderOf(hostNamespace)));

    private static IEnumerable<Use> UsesInCircles(Use[] uses)
    {
        var usedBy = uses.ToLookup(use => use.From, use => use.To);
        return uses.Where(use => Reaches(use.To, use.From, visited: []));

        bool Reaches(string from, string goal, HashSet<string> visited) =>
            from == goal || (visited.Add(from) && usedBy[from].Any(next => Reaches(next, goal, visited)));
    }

    private static IEnumerable<Use> CompiledUses()
    {
        var product = new ArchLoader()
            .LoadAssemblies(typeof(Dispatcher).Assembly, typeof(Evaluation).Assembly, typeof(LiveService).Assembly)
            .Build();
        return from type in product.Types.Where(IsOurs)
            from dependency in type.Dependencies
            from used in dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target)
            where IsOurs(used)
            select new Use(type.Namespace.FullName, used.Namespace.FullName);

        static bool IsOurs(IType type) =>
            type.Namespace?.FullName.StartsWith("BikeDispatch", StringComparison.Ordinal) == true;
    }

    private static IEnumerable<Use> WrittenUses()
    {
        string[] projects = ["Dispatcher.Core", "Simulator.Feed", "Dispatcher.Host"];
        return from project in projects
            from file in Directory.EnumerateFiles(
                Path.Combine(Shell.Repository, project),
                "*.cs",
                SearchOption.AllDirectories
            )
            let source = File.ReadAllText(file)
            from own in NamespaceLine().Matches(source)
            from used in UsingLine().Matches(source)
            select new Use(own.Groups[1].Value, used.Groups[1].Value);
    }

    [GeneratedRegex(@"^namespace (BikeDispatch[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^using (BikeDispatch[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex UsingLine();

    private sealed record Use(string From, string To);
}
