using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Policies.Shortages;

namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's choice of order and alertness, each averaged over many fleets.</summary>
internal static class TuningStudy
{
    public const string Name = "tuning";

    private const string Question = "Which order and alertness suit the paper's policy?";

    private static readonly int[] AlertnessLevels = [0, 1, 2];
    private static readonly PolicySetting PapersSetting = new(ShortageOrder.Gsta, Alertness: 1);

    public static Study Run(VariantRunner runner, ShiftPair shifts, int mostVans, int? vanCapacity)
    {
        var capacity = vanCapacity ?? FleetChange.CommonestCapacity(runner.City);
        var breaks = new ShiftBreaks(runner.City, runner.TypicalShifts);
        var cities = shifts
            .Splits(mostVans)
            .Where(split => split.Morning + split.Afternoon > 0)
            .Select(split => breaks.AddTo(shifts.ApplyTo(runner.City, split, capacity)))
            .ToList();
        var settings = Enum.GetValues<ShortageOrder>()
            .SelectMany(order => AlertnessLevels.Select(alertness => new PolicySetting(order, alertness)))
            .ToList();
        var changes = settings.SelectMany(setting => cities.Select(setting.ChangeFor)).ToList();
        var bySetting = runner
            .Try("Trying settings", changes)
            .Chunk(cities.Count)
            .Select(byFleet => MergeFleets(byFleet, runner.Days))
            .ToList();

        var papers = bySetting[settings.IndexOf(PapersSetting)];
        var variants = bySetting.ConvertAll(variant =>
            variant.IsSameTrial(papers) ? papers : variant with { Baseline = papers }
        );
        var best = Comparison.FewestHours(variants);
        var bestOther = Comparison.FewestHours(variants.Where(variant => !variant.IsSameTrial(papers)));
        var papersIsBest = best.IsSameTrial(papers);
        var rival = papersIsBest ? bestOther : papers;
        var effect = StudyText.Effect(best, rival);
        var finding = papersIsBest
            ? $"{best.Label}, the paper's choice, is the best. Against the next best, {rival.Label}, it {effect}."
            : $"{best.Label} is the best. Against the paper's choice, {rival.Label}, it {effect}.";
        if (runner.Policy.IsProgram)
        {
            var program = TryProgram(runner, cities) with { Baseline = papers };
            variants = [.. variants, program];
            finding += $" Against {best.Label}, {program.Label} {StudyText.Effect(program, best)}.";
        }
        return new Study(Name, Question, finding, variants, Before: rival, After: best)
        {
            Grid = new VariantGrid(
                RowTitle: "Order",
                ColumnTitle: "Alertness Δ",
                Rows: [.. settings.Select(setting => setting.OrderName).Distinct()],
                Columns: [.. AlertnessLevels.Select(level => $"{level}")],
                Cells: [.. variants.Take(settings.Count).Chunk(AlertnessLevels.Length)]
            ),
            Assumptions =
            [
                $"Each figure is the mean over {cities.Count} fleets of vans of {capacity}, "
                    + $"on {StudyText.Times(shifts.Morning)} and {StudyText.Times(shifts.Afternoon)}. "
                    + FleetChange.DepotAssumption,
                .. breaks.Assumptions,
            ],
        };
    }

    /// <summary>The user's program has no settings to tune, so it is tried on the same fleets, as a rival.</summary>
    private static Variant TryProgram(VariantRunner runner, List<CityDefinition> cities)
    {
        var name = runner.Policy.Name;
        var changes = cities.ConvertAll(city => new CandidateChange(name, city, ("policy", name)));
        return MergeFleets([.. runner.Try($"Trying {name}", changes)], runner.Days);
    }

    /// <summary>Each scenario's days under all the fleets, as if they were one run.</summary>
    private static Variant MergeFleets(Variant[] byFleet, ISimulatedDays days)
    {
        var first = byFleet[0];
        var runs = new List<RunFigures>();
        for (var scenario = 0; scenario < first.Result.Runs.Count; scenario++)
            runs.Add(RunFigures.Sum(first.City, byFleet.Select(variant => variant.Result.Runs[scenario])));

        // The intervals of recorded days are over the dates, however many fleets ran on each.
        var repeats = days is RecordedDays ? byFleet.Length : 1;
        return first with { Result = new Result(first.Label, runs) { Repeats = repeats } };
    }

    private sealed record PolicySetting(ShortageOrder Order, int Alertness)
    {
        public string OrderName => $"{Order}".ToUpperInvariant();

        public CandidateChange ChangeFor(CityDefinition city) =>
            new($"{OrderName} with Δ {Alertness}", city, ("order", OrderName), ("alertness", Alertness))
            {
                Policy = PolicyCatalog.Shortage(Order, Alertness),
            };
    }
}
