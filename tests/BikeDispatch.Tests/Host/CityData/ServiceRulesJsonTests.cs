using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class ServiceRulesJsonTests : IDisposable
{
    private readonly ScratchCity city = new();

    [Fact]
    public void Every_form_of_rule_is_written_as_it_was_read()
    {
        var read = WithRules(
            """
            { "name": "Pairs", "neighbours": 1, "from": "20:00", "to": "08:00", "graceMinutes": 60, "finePerHour": 50 },
            { "name": "Near", "withinMeters": "536.4", "days": ["sat"], "finePerHour": 0.5, "neighbours": null },
            { "name": "Named", "group": "Centre", "finePerHour": 1 },
            { "name": "Listed", "stations": ["007"], "finePerHour": 0 }
            """
        );
        var again = city.With("city.json", CityWriter.Settings(read)).Definition.ServiceRules;

        ServiceRule[] expected =
        [
            new("Pairs", new RuleScope.Nearest(1), Town.Shift("20:00", "08:00"), GraceSeconds: 3600, FinePerHour: 50),
            new("Near", new RuleScope.Within(536.4), Town.Shift("0:00", "0:00", ShiftDays.Sat), 0, FinePerHour: 0.5),
        ];
        Assert.Equal(expected, again.Take(2));
        var groups = again.Select(rule => rule.Scope).OfType<RuleScope.Group>();
        Assert.Equal(
            ["Centre: 007 b", "Listed: 007"],
            groups.Select(group => $"{group.Name}: {string.Join(' ', group.Stations)}")
        );
        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData("", "serviceRules[0] does not say which stations it judges")]
    [InlineData(""" "neighbours": 1, "withinMeters": 300 """, "has both \"neighbours\" and \"withinMeters\"")]
    [InlineData(""" "neighbors": 1 """, "Did you mean \"neighbours\"?")]
    [InlineData(""" "neighbours": 51 """, "neighbours \"51\" is out of range")]
    [InlineData(""" "neighbours": 1.5 """, "is not a whole number")]
    [InlineData(""" "withinMeters": 0.33 """, "withinMeters \"0.33\" is out of range")]
    [InlineData(""" "withinMeters": "NaN" """, "withinMeters \"NaN\" is out of range")]
    [InlineData(""" "group": "Center" """, "is not a name in alerts.groups. Did you mean \"Centre\"?")]
    [InlineData(""" "group": ["b"] """, "list the ids under \"stations\"")]
    [InlineData(""" "stations": [] """, "stations is empty")]
    [InlineData(""" "stations": ["depot"] """, "stations[0] \"depot\" is not a station")]
    [InlineData(""" "neighbours": 1, "from": "08:00" """, "has no \"to\"")]
    [InlineData(""" "neighbours": 1, "days": [] """, "days is empty")]
    [InlineData(""" "neighbours": 1, "graceMinutes": -1 """, "graceMinutes \"-1\" is out of range")]
    [InlineData(""" "neighbours": 1 }, { "name": "R" """, "serviceRules[1].name \"R\" is another rule's name")]
    [InlineData(""" "neighbours": 1 }, { "name": "S", "neighbours": 1 """, "[1] has no \"finePerHour\"")]
    [InlineData(""" "neighbours": 1 }, { "name": "S", "neighbours": 1, "finePerHour": "$50" """, "is not a number")]
    public void A_bad_rule_is_refused_with_its_place(string keys, string expected) =>
        Assert.Contains(
            expected,
            ScratchCity.Refusal(() => WithRules($$"""{ "name": "R", "finePerHour": 5, {{keys}} }"""))
        );

    [Fact]
    public void Seventeen_rules_are_too_many() =>
        Assert.Contains(
            "serviceRules has 17 items. Keep to the limit of 16.",
            ScratchCity.Refusal(() => WithRules(string.Join(',', Enumerable.Repeat("{}", 17))))
        );

    [Fact]
    public void A_grace_that_outlasts_the_hours_gives_a_warning()
    {
        WithRules(
            """{ "name": "R", "neighbours": 0, "from": "23:00", "to": "0:00", "graceMinutes": 60, "finePerHour": 5 }"""
        );

        Assert.Contains("graceMinutes \"60\" covers all of the rule's hours", Assert.Single(city.Warnings));
    }

    public void Dispose() => city.Dispose();

    private CityDefinition WithRules(string rules)
    {
        var keys = $$"""
            "alerts": { "groups": [{ "name": "Centre", "stations": ["007", "b"] }] },
            "serviceRules": [{{rules}}], "vans"
            """;
        return city.With(
            "city.json",
            ScratchCity.Settings.Replace("\"vans\"", keys, StringComparison.Ordinal)
        ).Definition;
    }
}
