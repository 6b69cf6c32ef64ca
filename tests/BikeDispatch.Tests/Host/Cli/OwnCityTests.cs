using System.Text.Json.Nodes;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>The path of docs/your-own-city.md, on an operator's real files.</summary>
public sealed class OwnCityTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task The_Bay_Area_goes_from_its_files_to_an_evaluation_and_is_quieter_in_the_rain()
    {
        var city = shell.Scratch("bay");
        await Shell.JsonAsync("init", city, "--stations", Real("stations.csv"), "--time-zone", "America/Los_Angeles");
        var fit = await Shell.JsonAsync(
            "fit",
            "--city",
            city,
            "--trips",
            Real("trips.csv.gz"),
            "--weather",
            Real("weather.csv"),
            "--stock-history",
            Real("stock-history.csv.gz")
        );

        Assert.InRange(Trips(fit, "rainy") / Trips(fit, "sunny"), 0.4, 0.9);
        Assert.True(await Lost("rainy") < await Lost("sunny"));

        async Task<double> Lost(string weather) =>
            (double)
                (
                    await Shell.JsonAsync(
                        "evaluate",
                        "--city",
                        city,
                        "--policy",
                        "none",
                        "--scenarios",
                        "20",
                        "--day",
                        "working",
                        "--month",
                        "2",
                        "--weather",
                        weather
                    )
                )["results"]![0]!["lost"]!["mean"]!;
    }

    private static string Real(string name) => Shell.Shared($"data/bay-area-2014/{name}");

    private static double Trips(JsonNode fit, string weather) =>
        (double)
            fit["types"]!
                .AsArray()
                .Single(type =>
                    ((string?)type!["day"], (int)type["month"]!, (string?)type["weather"]) == ("working", 2, weather)
                )!["trips"]!;
}
