using BikeDispatch.Feed.Figures;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Shortages;

namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's choice of order and alertness, each averaged over many fleets.</summary>
internal static class TuningStudy
{
    private static readonly int[] Alertness = [0, 1, 2];

    public static Study Run(VariantRunner lab, ShiftPair shifts, int mostVans, int? vanCapacity)
    {
        var capacity = vanCapacity ?? Fleets.UsualCapacity(lab.City);
        var fleets = shifts
            .Splits(mostVans)
            .Where(split => split != (0, 0))
            .Select(split => shifts.Staff(lab.City, split.Morning, split.Afternoon, capacity))
            .ToList();
        var settings = Enum.GetValues<ShortageOrder>()
            .SelectMany(order =>
                Alertness.Select(alertness => (Order: order, Name: $"{order}".ToUpperInvariant(), Alertness: alertness))
            )
            .ToList();
        var tried = lab.Try(
            "Trying settings",
            [
                .. settings.SelectMany(setting =>
                    fleets.Select(fleet => new CandidateChange(
                        $"{setting.Name} with Δ {setting.Alertness}",
                        fleet,
                        ("order", setting.Name),
                        ("alertness", setting.Alertness)
                    )
                    {
                        Policy = PolicyCatalog.Shortage(setting.Order, setting.Alertness),
                    })
                ),
            ]
        );

        var pooled = tried.Chunk(fleets.Count).Select(Pool).ToList();
        var papers = pooled[settings.FindIndex(setting => setting is { Order: ShortageOrder.Gsta, Alertness: 1 })];
        var variants = pooled.ConvertAll(variant =>
            ReferenceEquals(variant, papers) ? variant : variant with { Baseline = papers }
        );
        var best = Findings.FewestHours(variants);
        var rival = Findings.FewestHours(variants.Where(variant => variant.Baseline is not null));
        var finding = best.Baseline is null
            ? $"{best.Label}, the paper's choice, is the best. Against the next best, {rival.Label}, it {Findings.Effect(best, rival)}."
            : $"{best.Label} is the best. Against the paper's choice, {papers.Label}, it {Findings.Effect(best, papers)}.";
        return new Study(
            "tuning",
            "Which order and alertness suit the paper's policy?",
            finding,
            variants,
            best.Baseline ?? rival,
            best
        )
        {
            Grid = new Grid(
                "Order",
                "Alertness Δ",
                [.. settings.Select(setting => setting.Name).Distinct()],
                [.. Alertness.Select(value => $"{value}")],
                [.. variants.Chunk(Alertness.Length)]
            ),
            Assumptions =
            [
                $"Each figure is the mean over {fleets.Count} fleets of vans of {capacity}, on {Findings.Times(shifts.Morning)} and {Findings.Times(shifts.Afternoon)}. {Fleets.DepotNote}",
            ],
        };
    }

    /// <summary>Each scenario's days under all the fleets, as if they were one run.</summary>
    private static Variant Pool(Variant[] fleets) =>
        fleets[0] with
        {
            Result = new Result(
                fleets[0].Label,
                [
                    .. fleets[0]
                        .Result.Runs.Select(
                            (_, k) => RunFigures.Sum(fleets[0].City, fleets.Select(fleet => fleet.Result.Runs[k]))
                        ),
                ]
            ),
        };
}
