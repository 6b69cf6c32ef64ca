using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Policies;

namespace BikeDispatch.Feed.Studies;

/// <summary>A change to try.</summary>
internal sealed record CandidateChange(string Label, CityDefinition City, params (string Key, object Value)[] Settings)
{
    /// <summary>Null for the study's own.</summary>
    public PolicyChoice? Policy { get; init; }
}

/// <summary>Tries proposals for one city, all on the same scenarios.</summary>
/// <param name="Run">Runs a batch of trials, under a title for the progress bar.</param>
internal sealed record VariantRunner(
    Forecast Forecast,
    PolicyChoice Policy,
    Sampling Sampling,
    Func<string, IReadOnlyList<Trial>, IReadOnlyList<Result>> Run
)
{
    public CityDefinition City => Forecast.City.Definition;

    /// <summary>The demand of the first simulated day.</summary>
    public Outlook Outlook => Forecast.From(Sampling.FirstDay(Forecast));

    public CandidateChange AsItIs => new("As it is", City);

    public List<Variant> Try(string title, IReadOnlyList<CandidateChange> proposals)
    {
        var scenarios = ScenarioSampler.Sample(Forecast, Sampling);
        var trials = proposals
            .Select(proposal =>
            {
                var forecast = Forecast.With(proposal.City);
                return new Trial(proposal.Label, forecast, (proposal.Policy ?? Policy).Prepare(forecast), scenarios);
            })
            .ToList();
        return
        [
            .. Run(title, trials)
                .Select(
                    (result, i) => new Variant(trials[i].Forecast.City, result) { Settings = proposals[i].Settings }
                ),
        ];
    }

    /// <summary>The city as it is, and then each proposal compared with that.</summary>
    public List<Variant> Compare(string title, IEnumerable<CandidateChange> proposals) =>
        Findings.AgainstFirst(Try(title, [AsItIs, .. proposals]));

    /// <summary>The same, both with the city's vans and with none.</summary>
    public (List<Variant> With, List<Variant> Without) CompareWithAndWithoutVans(
        string title,
        IEnumerable<CandidateChange> proposals
    )
    {
        List<CandidateChange> all = [AsItIs, .. proposals];
        var variants = Try(
            title,
            [
                .. all.Select(proposal => proposal with { Settings = [.. proposal.Settings, ("vans", true)] }),
                .. all.Select(proposal => new CandidateChange(
                    $"{proposal.Label}, no vans",
                    proposal.City with
                    {
                        Vans = [],
                    },
                    [.. proposal.Settings, ("vans", false)]
                )),
            ]
        );
        return (Findings.AgainstFirst(variants[..all.Count]), Findings.AgainstFirst(variants[all.Count..]));
    }
}
