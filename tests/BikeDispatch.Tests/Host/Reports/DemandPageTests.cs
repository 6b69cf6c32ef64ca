using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Reports;
using BikeDispatch.Tests.Host.CityData;

namespace BikeDispatch.Tests.Host.Reports;

public sealed class DemandPageTests : IDisposable
{
    private readonly ScratchCity scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void It_opens_with_the_finding_and_ranks_the_busiest_station_first()
    {
        var rates = new DayRates(2);
        rates.Rentals(1)[33] = 12;
        rates.Returns(0)[34] = 12;

        var page = DemandPage.Render(scratch.Open().City, DemandModel.Always(rates), 3, []);

        Assert.Contains("A working day in March brings about 12 rentals, with the peak from 08:00 to 09:00.", page);
        Assert.Contains("<tbody><tr><th>Duomo (8)<td class=total>12", page);
        Assert.Contains("<td class=n5>−12", page);
        Assert.DoesNotContain("synthetic data", page);
    }

    [Fact]
    public void Names_stay_text_and_a_made_up_city_says_so_even_without_demand()
    {
        var plain = scratch.Open().City.Definition;
        var city = new City(
            plain with
            {
                Name = "<i>",
                Synthetic = true,
                Stations = [plain.Stations[0] with { Name = "<i>A & B" }],
            }
        );

        var page = DemandPage.Render(city, DemandModel.Always(new DayRates(1)), 3, ["<i>"]);

        Assert.All(["&lt;i&gt;A &amp; B", "synthetic data"], text => Assert.Contains(text, page));
        Assert.All(["<i>", "NaN", "://"], text => Assert.DoesNotContain(text, page));
    }
}
