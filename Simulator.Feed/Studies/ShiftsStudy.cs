namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's grid of morning by afternoon vans.</summary>
internal static class ShiftsStudy
{
    public static Study Run(VariantRunner lab, ShiftPair shifts, int mostVans, int? vanCapacity)
    {
        var capacity = vanCapacity ?? Fleets.UsualCapacity(lab.City);
        var splits = shifts.Splits(mostVans).ToList();
        var variants = lab.Compare(
            "Trying fleets",
            splits.Select(split => new CandidateChange(
                $"{split.Morning} + {split.Afternoon}",
                shifts.Staff(lab.City, split.Morning, split.Afternoon, capacity),
                ("morning", split.Morning),
                ("afternoon", split.Afternoon)
            ))
        );
        var cells = splits.Zip(variants.Skip(1)).ToDictionary();

        var fleet = Math.Clamp(lab.City.Vans.Count, 1, mostVans);
        var ranked = cells
            .Where(cell => cell.Key.Morning + cell.Key.Afternoon == fleet)
            .Select(cell => cell.Value)
            .OrderBy(cell => cell.Result[Figures.Metric.Hours].Mean)
            .ToList();
        var finding =
            $"The best split of {Findings.Count(fleet, "van")} is {Findings.Roster(ranked[0].City.Vans.SelectMany(van => van.Shifts))}. "
            + $"Against the roster as it is, that {Findings.Effect(ranked[0], variants[0])}. "
            + $"Against the next best split ({ranked[1].Label}), it {Findings.Effect(ranked[0], ranked[1])}.";
        var counts = Enumerable.Range(0, mostVans + 1).ToList();
        var labels = counts.ConvertAll(count => $"{count}");
        return new Study(
            "shifts",
            "How should vans be split between morning and afternoon?",
            finding,
            variants,
            variants[0],
            ranked[0]
        )
        {
            Grid = new Grid(
                $"Morning vans, {Findings.Times(shifts.Morning)}",
                $"Afternoon vans, {Findings.Times(shifts.Afternoon)}",
                labels,
                labels,
                counts.ConvertAll(morning =>
                    counts.ConvertAll(afternoon => cells.GetValueOrDefault((morning, afternoon)))
                )
            ),
            Assumptions = [$"Every van in the grid holds {capacity} bikes. {Fleets.DepotNote}"],
        };
    }
}
