using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A study as a page: the finding, then the evidence, then the assumptions.</summary>
internal static class StudyPage
{
    public static string Render(Study study)
    {
        var compared = ComparedVariants(study);
        List<Metric> keyMetrics = [Metric.Hours, Metric.LostRentals, Metric.LostReturns];
        if (study.Variants.Any(variant => variant.Result[Metric.Km].Mean > 0))
            keyMetrics.AddRange(Metric.Stops, Metric.Km);
        if (study.HasServiceRules)
            keyMetrics.Add(Metric.Fines);
        if (study.Pricing is { } pricing)
            keyMetrics.Insert(0, pricing.Cost);
        var labels = string.Join(" → ", compared.Select(variant => variant.Label));
        var world = compared.All(variant => variant.IsOnStreet) ? ", on the street" : "";
        return ReportPage.Render(
            CityToName(study),
            subject: study.Question,
            headline: study.Finding,
            keyMetrics.ConvertAll(metric => KeyFigureOf(compared, metric)),
            Sections(study, compared),
            caption: $"Per day{world}: {labels}"
        );
    }

    /// <summary>The one or two variants that the finding is about.</summary>
    private static Variant[] ComparedVariants(Study study)
    {
        if (study.Before.IsSameTrial(study.After))
            return [study.Before];
        if (study.Name != RosterStudy.Name)
            return [study.Before, study.After];

        // A roster's label lists all its shifts, which is too long for a legend.
        var relabelled = study.After.Result with { Name = "Proposed" };
        return [study.Before, study.After with { Result = relabelled }];
    }

    /// <summary>If any of the cities is made up, the page names that one, and so says that it is.</summary>
    private static City CityToName(Study study)
    {
        var cities = study.Variants.Select(variant => variant.City);
        return cities.FirstOrDefault(city => city.Definition.Synthetic) ?? study.Before.City;
    }

    private static IEnumerable<ReportSection> Sections(Study study, Variant[] compared)
    {
        if (study.SamplingCheck is { } check)
            yield return SamplingCheckSection.Of(check);
        foreach (var section in study.Fleets is { } fleets ? FleetSections.Of(fleets) : [])
            yield return section;
        if (study.Roster is { } proposed)
            yield return RosterSection.Of(study.Before.City.Vans, proposed);
        if (study.Grid is { } grid)
            yield return GridSection.Of(grid, study.After);
        if (study.Fleets is null)
            yield return VariantsSection.Of(study);
        if (study.Pricing is { } pricing)
            yield return CostSection.Of(study, pricing);
        if (study.HasServiceRules)
            yield return FinesSection.Of(study, compared);
        yield return LostRequestsSection.Of(compared);
        if (VanLoadSection.Of(study.Name == VanCapacityStudy.Name ? study.Variants : compared) is { } vanLoads)
            yield return vanLoads;
        yield return WorstStationsSection.Of(compared);
        foreach (var advice in study.Advice)
            yield return AdviceSection.Of(advice);
        yield return new ReportSection(
            "Assumptions",
            "These figures come from a simulation, which rests on the following.",
            Html.List(study.Assumptions)
        );
    }

    public static KeyFigure KeyFigureOf(Variant[] compared, Metric metric)
    {
        var means = compared.Select(variant => FigureText.Number(variant.Result[metric].Mean));
        var note = compared is [var before, var after]
            ? FigureText.Change(after, before, metric)
            : FigureText.Interval(compared[0].Result, metric);
        return new KeyFigure(string.Join(" → ", means), metric.Label) { Note = note };
    }
}
