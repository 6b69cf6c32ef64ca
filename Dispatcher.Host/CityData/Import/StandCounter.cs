namespace BikeDispatch.Host.CityData.Import;

/// <summary>Works out each station's stands from what its source gives, and tells the user of any guess.</summary>
/// <param name="defaultStands">For a station whose source gives none.</param>
/// <param name="standsIfUnknown">For a station whose source gives a number that means "unknown".</param>
internal sealed class StandCounter(int? defaultStands, int? standsIfUnknown)
{
    /// <summary>A larger number may mean "unknown".</summary>
    public const int MostLikelyStands = 500;

    private const int UsualStands = 20;

    private readonly HashSet<string> counted = [];
    private readonly HashSet<string> defaulted = [];
    private readonly HashSet<string> unknown = [];
    private readonly HashSet<string> valets = [];

    public bool HasDefault => defaultStands is not null;

    public static StandCounter WithDefault(int? defaultStands) => new(defaultStands, defaultStands ?? UsualStands);

    /// <summary>For a running city, whose stations keep the stands that they have.</summary>
    public static StandCounter WithoutGuesses() => new(defaultStands: null, standsIfUnknown: null);

    /// <summary>The stated capacity, or else the stands counted, or else a guess. 0 if there are none.</summary>
    /// <param name="blocked">Stands that are not free, and hold no working bike.</param>
    public int? StandsOf(string id, int? capacity, int? bikes, int? free, int blocked)
    {
        // Some feeds add the bikes to their 999 free stands, and state that as the capacity.
        var capacityMeansUnknown =
            capacity is 999 or 1000 or 9999 or 99_999 || (capacity > MostLikelyStands && free > MostLikelyStands);
        if (capacity > 0 && !capacityMeansUnknown)
            return capacity;
        var freeMeansUnknown = free is 99 or 255 or > MostLikelyStands;
        var total = bikes + free + blocked;
        if (total > 0 && !freeMeansUnknown)
        {
            counted.Add(id);
            return total;
        }
        var isUnknown = capacityMeansUnknown || freeMeansUnknown;
        if ((isUnknown ? standsIfUnknown : defaultStands) is not { } guess)
            return free is not null && bikes is null ? null : 0;
        (isUnknown ? unknown : defaulted).Add(id);
        return Math.Max(guess, bikes ?? 0);
    }

    /// <summary>A guess for a valet station that states no stands. 0 if there are no guesses.</summary>
    public int StandsOfValet(string id)
    {
        valets.Add(id);
        return standsIfUnknown ?? 0;
    }

    public void Report(StationImport import)
    {
        int CountOf(HashSet<string> ids) => import.Stations.Count(station => ids.Contains(station.Id));

        if (CountOf(counted) > 0)
        {
            import.Assumed.Add(
                $"Where no capacity is stated ({CountOf(counted)} stations), "
                    + "it is the bikes plus the free and disabled stands."
            );
        }
        if (CountOf(defaulted) > 0)
        {
            import.Assumed.Add(
                $"Where no stands are given ({CountOf(defaulted)} stations), there are {defaultStands}, "
                    + "or as many as the bikes if that is more."
            );
        }
        if (CountOf(valets) > 0)
        {
            import.Assumed.Add(
                $"Valet stations that give no stands ({CountOf(valets)}) have {standsIfUnknown}. "
                    + "The service takes them to be never full while the feed says that a valet works."
            );
        }
        if (CountOf(unknown) > 0)
        {
            import.Warnings.Add(
                $"{CountOf(unknown)} stations give a number of docks, such as 999, that stands for \"unknown\". "
                    + $"Each gets {standsIfUnknown} stands, or as many as its bikes if that is more. "
                    + "Give --default-stands N, or correct their capacity in stations.csv."
            );
        }
    }
}
