using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace BikeDispatch.Tests;

public class ArchitectureTests
{
    private static readonly Assembly Core = typeof(Dispatching.Dispatcher).Assembly;
    private static readonly Assembly Feed = typeof(BikeDispatch.Feed.Evaluation).Assembly;
    private static readonly Assembly Host = typeof(BikeDispatch.Host.Cli.CommandLine).Assembly;

    [Fact]
    public void Core_uses_only_the_base_library_and_NodaTime() => Assert.Equal(["NodaTime"], Libraries(Core));

    [Fact]
    public void The_feed_uses_only_Core_and_MQTT() =>
        Assert.Empty(Libraries(Feed).Except(["Dispatcher.Core", "MQTTnet", "NodaTime"]));

    [Fact]
    public void Core_has_no_file_network_database_clock_or_chance()
    {
        string[] banned =
        [
            "System.IO.File",
            "System.IO.Directory",
            "System.Net.",
            "System.Data.",
            "System.Console",
            "System.Random",
            "System.Guid",
            "System.TimeProvider",
            "System.Diagnostics.Stopwatch",
            "NodaTime.SystemClock",
            "NodaTime.IClock",
        ];
        using var file = new PEReader(File.OpenRead(Core.Location));
        var metadata = file.GetMetadataReader();
        var types = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();
        var members = metadata.MemberReferences.Select(member =>
            metadata.GetString(metadata.GetMemberReference(member).Name)
        );

        Assert.Contains("NodaTime.Instant", types);
        Assert.DoesNotContain(types, type => banned.Any(name => type.StartsWith(name, StringComparison.Ordinal)));
        Assert.Empty(members.Intersect(["get_UtcNow", "get_Today", "get_TickCount64"]));
    }

    [Fact]
    public void No_type_is_promised_to_other_programs()
    {
        Assembly[] assemblies = [Core, Feed, Host];
        var exported = assemblies.SelectMany(assembly => assembly.GetExportedTypes());

        Assert.DoesNotContain(exported, type => type.Name != "Program");
    }

    private static IEnumerable<string> Libraries(Assembly assembly) =>
        assembly
            .GetReferencedAssemblies()
            .Select(name => name.Name!)
            .Where(name => !name.StartsWith("System.", StringComparison.Ordinal));
}
