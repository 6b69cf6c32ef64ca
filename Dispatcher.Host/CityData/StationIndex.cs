using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using SpanLookup = System.Collections.Generic.Dictionary<string, int>.AlternateLookup<System.ReadOnlySpan<char>>;

namespace BikeDispatch.Host.CityData;

/// <summary>
/// Finds the station that a cell names, without allocating. A spreadsheet turns <c>007</c> into <c>7</c> and
/// <c>7000</c> into <c>7000.0</c>. Such an id, an id in another case, an alias or a name is matched if only one
/// station can be meant.
/// </summary>
internal sealed class StationIndex
{
    private const double MostNames = 0.9;

    private readonly IReadOnlyList<Station> stations;
    private readonly KeyIndex ids = new();
    private readonly KeyIndex aliases = new();
    private TextCache<int>? names;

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
        int station;
        var isFound = aliasesFirst
            ? aliases.TryExactly(id, out station)
                || aliases.TryLoosely(id, out station)
                || ids.TryExactly(id, out station)
                || ids.TryLoosely(id, out station)
            : ids.TryExactly(id, out station)
                || aliases.TryExactly(id, out station)
                || ids.TryLoosely(id, out station)
                || aliases.TryLoosely(id, out station);
        return isFound ? station : Trip.UnknownStation;
    }

    /// <summary>Case, accents, spaces and punctuation do not matter.</summary>
    public int FindByName(ReadOnlySpan<char> name)
    {
        names ??= IndexNames();
        return names.Get(name);
    }

    /// <summary>Whether more of the values are aliases than ids.</summary>
    public bool FitsAliasesBetter(IReadOnlyList<string> values) =>
        values.Count(value => aliases.TryLoosely(value, out _)) > values.Count(value => ids.TryLoosely(value, out _));

    /// <summary>Of a number, drops the zeros that do not change its value. Any other id stays as it is.</summary>
    private static ReadOnlySpan<char> TrimZeros(ReadOnlySpan<char> id)
    {
        var mark = id.IndexOfAny('.', ',');
        var whole = mark < 0 ? id : id[..mark];
        var decimals = mark < 0 ? [] : id[(mark + 1)..];
        if (whole.IsEmpty || !NumberText.IsAllDigits(whole) || !NumberText.IsAllDigits(decimals))
            return id;

        var withoutTrailingZeros = mark < 0 ? id : id.TrimEnd('0').TrimEnd(id[mark]);
        // The last digit before the mark stays, even if it is a zero.
        var leadingZeros = Math.Min(whole.Length - 1, whole.Length - whole.TrimStart('0').Length);
        return withoutTrailingZeros[leadingZeros..];
    }

    /// <summary>A key that two stations share means neither.</summary>
    private static void AddKey(Dictionary<string, int> index, string key, int station)
    {
        var isShared = index.TryGetValue(key, out var other) && other != station;
        index[key] = isShared ? Trip.UnknownStation : station;
    }

    private TextCache<int> IndexNames()
    {
        var exact = new Dictionary<string, int>();
        var folded = new Dictionary<string, int>();
        for (var station = 0; station < stations.Count; station++)
        {
            AddKey(exact, stations[station].Name, station);
            AddKey(folded, Spelling.FoldWithoutAccents(stations[station].Name), station);
        }
        foreach (var (name, station) in IndexPlainNames())
            folded.TryAdd(name, station);
        folded.Remove("");
        return new TextCache<int>(name =>
        {
            if (MissingValue.Matches(name))
                return Trip.UnknownStation;
            if (exact.TryGetValue(name, out var station))
                return station;
            return folded.GetValueOrDefault(Spelling.FoldWithoutAccents(name), Trip.UnknownStation);
        });
    }

    /// <summary>The names without what a list adds to them: one prefix on all, or a code on most.</summary>
    private Dictionary<string, int> IndexPlainNames()
    {
        var plain = new Dictionary<string, int>();
        var prefixLength = SharedPrefixLength();
        var labels = stations.Select(station => StationLabel.In(station.Name).FirstOrDefault()).ToList();
        var mostHaveCodes = labels.Count(label => label is not null) >= MostNames * stations.Count;
        for (var station = 0; station < stations.Count; station++)
        {
            AddKey(plain, Spelling.FoldWithoutAccents(stations[station].Name.AsSpan(prefixLength)), station);
            if (labels[station] is { } label && (mostHaveCodes || Find(label.Code) == station))
                AddKey(plain, Spelling.FoldWithoutAccents(label.Name), station);
        }
        return plain;
    }

    /// <summary>The length of the whole words with which every name begins.</summary>
    private int SharedPrefixLength()
    {
        if (stations.Count < 2)
            return 0;
        var first = stations[0].Name;
        var length = stations.Min(station => station.Name.AsSpan().CommonPrefixLength(first));
        while (length > 0 && char.IsLetterOrDigit(first[length - 1]))
            length--;
        return length;
    }

    /// <summary>Stations by their ids, or by their aliases.</summary>
    private sealed class KeyIndex
    {
        private readonly SpanLookup exact = NewLookup(StringComparer.Ordinal);
        private readonly SpanLookup loose = NewLookup(StringComparer.OrdinalIgnoreCase);

        public void Add(string key, int station)
        {
            AddKey(exact.Dictionary, key, station);
            var trimmed = TrimZeros(key).ToString();
            AddKey(loose.Dictionary, trimmed, station);
            // A spreadsheet may take 5379.10 for a number, and save it with a decimal comma.
            if (trimmed.Contains('.', StringComparison.Ordinal))
                AddKey(loose.Dictionary, trimmed.Replace('.', ','), station);
        }

        public bool TryExactly(ReadOnlySpan<char> key, out int station) => exact.TryGetValue(key, out station);

        public bool TryLoosely(ReadOnlySpan<char> key, out int station) =>
            loose.TryGetValue(TrimZeros(key), out station);

        private static SpanLookup NewLookup(StringComparer comparer) =>
            new Dictionary<string, int>(comparer).GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
