using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's grid of morning by afternoon vans.</summary>
internal static class ShiftsStudy
{
    public const string Name = "shifts";

    private const string Question = "How should vans be split between morning and afternoon?";

    public static Study Run(VariantRunner runner, ShiftPair shifts, int mostVans, int? vanCapacity)
    {
        var capacity = vanCapacity ?? FleetChange.CommonestCapacity(runner.City);
        var breaks = new ShiftBreaks(runner.City, runner.TypicalShifts);
        var splits = shifts.Splits(mostVans).ToList();
        var changes = splits.Select(split => new CandidateChange(
            $"{split.Morning} + {split.Afternoon}",
            breaks.AddTo(shifts.ApplyTo(runner.City, split, capacity)),
            ("morning", split.Morning),
            ("afternoon", split.Afternoon)
        ));
        var variants = runner.Compare("Trying fleets", changes);
        var asItIs = variants[0];
        var variantBySplit = splits.Zip(variants.Skip(1)).ToDictionary();

        // The finding is about as many vans as the city has.
        var vanCount = Math.Clamp(runner.City.Vans.Count, 1, mostVans);
        var ranked = splits
            .Where(split => split.Morning + split.Afternoon == vanCount)
            .Select(split => variantBySplit[split])
            .OrderBy(variant => variant.Result[Metric.Hours].Mean)
            .ToList();
        var best = ranked[0];
        var nextBest = ranked[1];
        var bestRoster = StudyText.Roster(best.City.Vans.SelectMany(van => van.Shifts));
        var finding =
            $"The best split of {StudyText.Count(vanCount, "van")} is {bestRoster}. "
            + $"Against the roster as it is, that {StudyText.Effect(best, asItIs)}. "
            + $"Against the next best split ({nextBest.Label}), it {StudyText.Effect(best, nextBest)}.";
        return new Study(Name, Question, finding, variants, Before: asItIs, After: best)
        {
            Grid = Grid(shifts, mostVans, variantBySplit),
            Assumptions =
            [
                $"Every van in the grid holds {capacity} bikes. {FleetChange.DepotAssumption}",
                .. breaks.Assumptions,
            ],
        };
    }

    private static VariantGrid Grid(ShiftPair shifts, int mostVans, Dictionary<(int, int), Variant> variantBySplit)
    {
        var counts = Enumerable.Range(0, mostVans + 1).ToList();
        var labels = counts.ConvertAll(count => $"{count}");
        return new VariantGrid(
            RowTitle: $"Morning vans, {StudyText.Times(shifts.Morning)}",
            ColumnTitle: $"Afternoon vans, {StudyText.Times(shifts.Afternoon)}",
            Rows: labels,
            Columns: labels,
            Cells: counts.ConvertAll(Row)
        );

        List<Variant?> Row(int morning) =>
            counts.ConvertAll(afternoon => variantBySplit.GetValueOrDefault((morning, afternoon)));
    }
}
