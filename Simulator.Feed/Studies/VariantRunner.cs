using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Feed.Studies;

/// <summary>Tries changes to one city, all on the same scenarios.</summary>
/// <param name="RunTrials">Runs a batch of trials, under a title for the progress bar.</param>
internal sealed record VariantRunner(
    Forecast Forecast,
    PolicyChoice Policy,
    ISimulatedDays Days,
    Func<string, IReadOnlyList<Trial>, IReadOnlyList<Result>> RunTrials
)
{
    public CityDefinition City => Forecast.City.Definition;

    /// <summary>The city's shifts that start on the typical day.</summary>
    public IEnumerable<Shift> TypicalShifts
    {
        get
        {
            var day = Days.TypicalDay(Forecast);
            return City.Vans.SelectMany(van => van.Shifts).Where(shift => shift.StartsOn(day, City.Calendar));
        }
    }

    private CandidateChange NoChange => new("As it is", City);

    public List<Variant> Try(string title, IReadOnlyList<CandidateChange> changes)
    {
        var scenarios = Days.Scenarios(Forecast);
        var trials = changes.Select(change => TrialOf(change, scenarios)).ToList();
        var results = RunTrials(title, trials);
        var variants = new List<Variant>();
        foreach (var (change, trial, result) in changes.Zip(trials, results))
            variants.Add(new Variant(trial.Forecast.City, result) { Settings = change.Settings });
        return variants;
    }

    public Variant AsItIs(string title) => Try(title, [NoChange])[0];

    /// <summary>The city as it is, and then each change compared with that.</summary>
    public List<Variant> Compare(string title, IEnumerable<CandidateChange> changes) =>
        Comparison.AgainstFirst(Try(title, [NoChange, .. changes]));

    /// <summary>As <see cref="Compare"/>, once with the city's vans and once with none.</summary>
    public (List<Variant> WithVans, List<Variant> WithoutVans) CompareWithAndWithoutVans(
        string title,
        IEnumerable<CandidateChange> changes
    )
    {
        List<CandidateChange> all = [NoChange, .. changes];
        var variants = Try(title, [.. all.Select(WithVans), .. all.Select(WithoutVans)]);
        return (Comparison.AgainstFirst(variants[..all.Count]), Comparison.AgainstFirst(variants[all.Count..]));
    }

    private static CandidateChange WithVans(CandidateChange change) =>
        change with
        {
            Settings = [.. change.Settings, ("vans", true)],
        };

    private static CandidateChange WithoutVans(CandidateChange change)
    {
        var city = change.City with { Vans = [] };
        return new CandidateChange($"{change.Label}, no vans", city, [.. change.Settings, ("vans", false)]);
    }

    private Trial TrialOf(CandidateChange change, ScenarioSet scenarios)
    {
        var forecast = Forecast.With(change.City);
        var policy = change.Policy ?? Policy;
        return new Trial(change.Label, forecast, policy.Prepare(forecast), scenarios);
    }
}
