using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>
/// Finds the station that a cell names, without allocating. A spreadsheet turns <c>007</c> into <c>7</c> and <c>7000</c> into
/// <c>7000.0</c>; such an id, one in another case, an alias or a name is matched where only one station can be meant.
/// </summary>
internal sealed class StationIndex
{
    private readonly IReadOnlyList<Station> stations;
    private readonly Keys ids = new();
    private readonly Keys aliases = new();
    private Memo<int>? names;

    public StationIndex(IReadOnlyList<Station> stations)
    {
        this.stations = stations;
        for (var station = 0; station < stations.Count; station++)
        {
            ids.Add(stations[station].Id, station);
            foreach (var alias in stations[station].Aliases)
                aliases.Add(alias, station);
        }
    }

    /// <summary>The index of the station with this id or alias, or <see cref="Trip.UnknownStation"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> id, bool aliasesFirst = false)
    {
        var (first, second) = aliasesFirst ? (aliases, ids) : (ids, aliases);
        return
            first.Exact.TryGetValue(id, out var station)
            || (aliasesFirst && first.TryLoosely(id, out station))
            || second.Exact.TryGetValue(id, out station)
            || first.TryLoosely(id, out station)
            || second.TryLoosely(id, out station)
            ? station
            : Trip.UnknownStation;
    }

    /// <summary>Case, accents, spaces and punctuation do not matter.</summary>
    public int FindByName(ReadOnlySpan<char> name) => (names ??= IndexNames()).Of(name);

    public bool FitsAliasesBetter(IEnumerable<string> values) =>
        aliases.Exact.Dictionary.Count > 0
        && values.Sum(value => (aliases.TryLoosely(value, out _) ? 1 : 0) - (ids.TryLoosely(value, out _) ? 1 : 0)) > 0;

    private static ReadOnlySpan<char> WithoutIdleZeros(ReadOnlySpan<char> id)
    {
        var mark = id.IndexOfAny('.', ',');
        var whole = mark < 0 ? id : id[..mark];
        if (
            whole.IsEmpty
            || whole.ContainsAnyExceptInRange('0', '9')
            || (mark >= 0 && id[(mark + 1)..].ContainsAnyExceptInRange('0', '9'))
        )
        {
            return id;
        }

        var number = mark < 0 ? id : id.TrimEnd('0').TrimEnd(id[mark]);
        return number[Math.Min(whole.Length - 1, whole.Length - whole.TrimStart('0').Length)..];
    }

    private static void Claim(Dictionary<string, int> index, string key, int station) =>
        index[key] = index.GetValueOrDefault(key, station) == station ? station : Trip.UnknownStation;

    private Memo<int> IndexNames()
    {
        var exact = new Dictionary<string, int>();
        var plain = new Dictionary<string, int>();
        for (var station = 0; station < stations.Count; station++)
        {
            Claim(exact, stations[station].Name, station);
            Claim(plain, Spelling.Plain(stations[station].Name), station);
        }
        plain.Remove("");
        return new Memo<int>(name =>
            Blank.Is(name) ? Trip.UnknownStation
            : exact.TryGetValue(name, out var station) ? station
            : plain.GetValueOrDefault(Spelling.Plain(name), Trip.UnknownStation)
        );
    }

    private sealed class Keys
    {
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> loose = new Dictionary<
            string,
            int
        >(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

        public Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Exact { get; } =
            new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

        public void Add(string key, int station)
        {
            Claim(Exact.Dictionary, key, station);
            var bare = WithoutIdleZeros(key).ToString();
            Claim(loose.Dictionary, bare, station);
            // A spreadsheet may take 5379.10 for a number, and save it with a decimal comma.
            if (bare.Contains('.', StringComparison.Ordinal))
                Claim(loose.Dictionary, bare.Replace('.', ','), station);
        }

        public bool TryLoosely(ReadOnlySpan<char> key, out int station) =>
            loose.TryGetValue(WithoutIdleZeros(key), out station);
    }
}
