using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Tests.Feed.Studies;

public class EvaluationStudyTests
{
    [Fact]
    public void The_verdict_says_that_a_policy_which_saves_hours_costs_more()
    {
        var city = new Town().Rule("Pairs", new RuleScope.Nearest(1)).Definition;

        var study = EvaluationStudy.Of([Tried("a", city, hours: 60), Tried("b", city, hours: 10, fines: 80)], "");

        Assert.StartsWith(
            "Against a, b raises the total cost by 30.0 a day, and raises the fines by 80.0 a day. It saves 50.0",
            study.Finding
        );
    }

    [Fact]
    public void With_prices_the_finding_is_about_the_cheapest_and_without_about_the_fewest_hours()
    {
        var plain = new Town().Definition with { Costs = new Costs { VanHour = 45 } };
        var priced = plain with { Costs = new Costs(Km: 1) };

        Assert.Equal("busy", StudyOf(plain).After.Label);
        Assert.Null(StudyOf(plain).Pricing);
        Assert.StartsWith("Against none, calm lowers the total cost by 40.0 a day. It", StudyOf(priced).Finding);

        static Study StudyOf(CityDefinition city) =>
            EvaluationStudy.Of(
                [
                    Tried("none", city, hours: 60),
                    Tried("busy", city, hours: 10, km: 20),
                    Tried("calm", city, hours: 20),
                ],
                ""
            );
    }

    [Fact]
    public void Two_cities_are_compared_at_the_same_prices()
    {
        var plain = new Town().Definition;
        var priced = plain with { Costs = new Costs(HourEmpty: 3) };

        var study = EvaluationStudy.Of([Tried("old", plain, hours: 10), Tried("new", priced, hours: 10)], "");

        Assert.Contains("does not change the total cost", study.Finding);
        Assert.EndsWith("These are the prices of new, used for all.", study.Pricing!.Description);
    }

    [Theory]
    [InlineData(0, "it is empty or full")]
    [InlineData(1, "it and its nearest neighbour are both empty, or both full")]
    [InlineData(2, "it and its 2 nearest neighbours are all empty, or all full")]
    public void A_rule_is_restated_in_plain_words(int neighbours, string outage)
    {
        var city = new Town().Rule("R", new RuleScope.Nearest(neighbours)).Definition;

        Assert.Contains(
            $"The rule \"R\" fines a station while {outage}. The fine is 60 an hour, after the first 60 minutes. "
                + "It applies 00:00–24:00 (every day).",
            AssumptionText.OfCity(city)
        );
    }

    /// <summary>Two days that are alike, so that no difference is noise.</summary>
    private static Variant Tried(string label, CityDefinition definition, int hours, double fines = 0, double km = 0)
    {
        var city = new City(definition);
        var day = new DayFigures
        {
            SecondsEmpty = hours * 3600,
            Fines = fines,
            Km = km,
        };
        var run = new RunFigures(city);
        run.Days.AddRange([day, day]);
        return new Variant(city, new Result(label, [run]));
    }
}
