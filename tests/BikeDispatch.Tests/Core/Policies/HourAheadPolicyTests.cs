using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Core.Policies;

public sealed class HourAheadPolicyTests
{
    private static readonly PolicyChoice HourAhead = new("hour-ahead", NeedsDemand: true, _ =>
        () => new HourAheadPolicy()
    );

    [Fact]
    public void It_goes_to_a_station_before_it_empties() =>
        Assert.Equal(
            "B 07:09 +5 → depot 15:00",
            new Town().Rentals("B", "07:00", "08:00", 8).Dispatch(HourAhead).Start().Plan()
        );

    [Fact]
    public void It_loses_fewer_requests_than_no_vans()
    {
        var forecast = CityFolder.Open(null, TestLog.Failing).ReadForecast(needed: true);
        var days = ScenarioSampler.Sample(forecast, 3, 1);

        Assert.True(Lost(HourAhead) < Lost(PolicyCatalog.Find("none")));

        double Lost(PolicyChoice policy) =>
            new Evaluation()
                .Run(new Trial(policy.Name, forecast, policy.Prepare(forecast), days))[Metric.LostRentals]
                .Mean;
    }

    [Fact]
    public void The_manual_lists_it_as_it_is_compiled() =>
        Assert.Contains($"```csharp\n{Embedded("HourAheadPolicy.cs")}```", Embedded("writing-a-policy.md"));

    private static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(HourAheadPolicy).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
