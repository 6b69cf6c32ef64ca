using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class FitOnCountsTests : IDisposable
{
    private readonly CommuterTown town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public async Task Counts_alone_give_the_riders_and_set_the_van_apart()
    {
        var fit = await FitAsync(town.Counts(days: 3));

        Assert.Equal(
            "24 24 48 600",
            $"{fit["rentals"]} {fit["returns"]} {fit["notRiders"]!["vans"]} {fit["pollSeconds"]}"
        );
        var evaluation = await Shell.JsonAsync(
            "evaluate",
            "--city",
            town.Folder,
            "--policy",
            "none",
            "--scenarios",
            "20"
        );
        Assert.InRange((double)evaluation["results"]![0]!["hours"]!["mean"]!, 5, 30);
    }

    [Fact]
    public async Task A_folder_of_saved_feeds_gives_the_same_model_as_their_table()
    {
        var table = town.Counts(days: 2);
        await FitAsync(table);
        var fromTable = File.ReadAllText(Path.Combine(town.Folder, "demand.json"));

        var polls = File.ReadLines(table).Skip(1).Select(row => row.Split(',')).GroupBy(cells => cells[0]);
        foreach (var (index, poll) in polls.Index())
            SaveFeed(index, poll);
        town.Write("feeds/station_information.json", """{"data":{"stations":[{"station_id":"A","lat":45}]}}""");
        town.Write("feeds/cut-short.json", """{"last_updated":1747173600,"data":{"stations":[{"stat""");
        var ran = await Shell.RunAsync(
            "fit",
            "--city",
            town.Folder,
            "--stock-history",
            Path.Combine(town.Folder, "feeds")
        );

        Assert.Contains("Read 1152 counts", ran.Output);
        Assert.Contains("cut-short.json", ran.Error);
        Assert.Equal(fromTable, File.ReadAllText(Path.Combine(town.Folder, "demand.json")));
    }

    [Fact]
    public async Task Counts_that_never_change_are_refused()
    {
        var still = town.Counts(days: 2, (_, row) => $"{row[0]},5,5,1");
        var ran = await Shell.RunAsync("fit", "--city", town.Folder, "--stock-history", still);

        Assert.Equal(2, ran.Status);
        Assert.Contains("no rental or return", ran.Error);
        Assert.False(File.Exists(Path.Combine(town.Folder, "demand.json")));
    }

    [Theory]
    [InlineData("no D", "no counts for 1 of the city's 4 stations, such as \"Station D\"")]
    [InlineData("other stands", "do not add up to the capacity")]
    [InlineData("other zone", "nights are busier than the days")]
    public async Task Counts_that_look_like_the_wrong_ones_get_a_warning(string mistake, string warning)
    {
        string[] fit = ["fit", "--city", town.Folder, "--stock-history"];
        Assert.Equal("", (await Shell.RunAsync([.. fit, town.Counts(days: 20)])).Error);

        var counts = town.Counts(days: 20, (_, row) => Edit(row.Split(',')));
        var zone = mistake == "other zone" ? "Asia/Tokyo" : "Europe/Rome";
        Assert.Contains(warning, (await Shell.RunAsync([.. fit, counts, "--time-zone", zone])).Error);

        string? Edit(string[] cells) =>
            mistake switch
            {
                "no D" when cells[0] == "D" => null,
                "other stands" => $"{cells[0]},{cells[1]},20,1",
                _ => string.Join(',', cells),
            };
    }

    [Fact]
    public async Task Counts_with_dates_and_no_times_are_refused()
    {
        var rows = File.ReadLines(town.Counts(days: 3)).Select(row => row.StartsWith('2') ? row.Remove(10, 6) : row);
        var counts = town.Write("dates.csv", string.Join('\n', rows));
        var ran = await Shell.RunAsync("fit", "--city", town.Folder, "--stock-history", counts);

        Assert.Equal(2, ran.Status);
        Assert.Contains("times of day are missing", ran.Error);
    }

    private Task<JsonNode> FitAsync(string counts) =>
        Shell.JsonAsync("fit", "--city", town.Folder, "--stock-history", counts);

    /// <summary>Their names do not sort by time, and every other one is packed.</summary>
    private void SaveFeed(int index, IGrouping<string, string[]> poll)
    {
        var at = DateTimeOffset.Parse($"{poll.Key}+02:00", null).ToUnixTimeSeconds();
        var stations = poll.Select(cells =>
            $$"""{"station_id":"{{cells[1]}}","num_bikes_available":{{cells[2]}},"num_docks_available":{{cells[3]}}}"""
        );
        var json = $$$"""{"last_updated":{{{at}}},"data":{"stations":[{{{string.Join(',', stations)}}}]}}""";
        var folder = Directory.CreateDirectory(Path.Combine(town.Folder, "feeds", $"part-{index % 3}")).FullName;
        var isPacked = index % 2 == 1;
        var file = File.Create(Path.Combine(folder, isPacked ? $"{index}.json.gz" : $"{index}.json"));
        using Stream stream = isPacked ? new GZipStream(file, CompressionLevel.Fastest) : file;
        stream.Write(Encoding.UTF8.GetBytes(json));
    }
}
