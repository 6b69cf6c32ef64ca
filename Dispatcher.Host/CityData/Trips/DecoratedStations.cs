using System.Text.RegularExpressions;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// Finds the stations in a column whose cells hold more than an id or a name, such as <c>0001 Elm</c> or
/// <c>175City</c>. A part of a cell can fit by chance, so the column's first values decide which parts count.
/// </summary>
internal sealed partial class DecoratedStations
{
    private readonly StationIndex index;
    private readonly TextCache<int> stations;
    private readonly bool trustsNames;
    private readonly bool trustsCodes;

    public DecoratedStations(StationIndex index, List<string> sample)
    {
        this.index = index;
        stations = new TextCache<int>(Search);
        // "Elm 2" may be a new station beside "Elm", so a name alone needs more rows than that.
        trustsNames = 2 * sample.Count(value => ByName(value) != Trip.UnknownStation) > sample.Count;
        trustsCodes = FitsHalf(sample, value => ByBoth(value) != Trip.UnknownStation);
        var affix = sample.Select(value => SplitNumber(value).Affix).FirstOrDefault(found => found is not null);
        var needsAffix = !sample.Exists(value => IsKnownWhole(value) || ByName(value) != Trip.UnknownStation);
        if (affix is not null && needsAffix && FitsHalf(sample, value => ByNumber(value, affix) != Trip.UnknownStation))
            Affix = affix;
    }

    /// <summary>The text around the column's ids, with <c>#</c> for the id. Null if there is none.</summary>
    public string? Affix { get; }

    /// <summary>The station's index, or <see cref="Trip.UnknownStation"/>.</summary>
    public int Find(ReadOnlySpan<char> text) => stations.Get(text);

    private static bool FitsHalf(List<string> sample, Func<string, bool> fits) =>
        sample.Count > 0 && 2 * sample.Count(fits) >= sample.Count;

    private static int FirstKnown(IEnumerable<int> found) =>
        found.FirstOrDefault(station => station != Trip.UnknownStation, Trip.UnknownStation);

    private static (string Number, string? Affix) SplitNumber(string text)
    {
        var parts = OneNumber().Match(text).Groups;
        return parts[0].Success ? (parts[2].Value, $"{parts[1].Value}#{parts[3].Value}") : ("", null);
    }

    /// <summary>A negative number does not match: it is an export's way to say that there is no station.</summary>
    [GeneratedRegex(@"^(?!-[0-9])([^0-9\s]*)([0-9]+)([^0-9\s]*)$")]
    private static partial Regex OneNumber();

    private int Search(string text) =>
        FirstKnown([
            ByBoth(text),
            trustsNames ? ByName(text) : Trip.UnknownStation,
            trustsCodes ? ByCode(text) : Trip.UnknownStation,
            Affix is null ? Trip.UnknownStation : ByNumber(text, Affix),
        ]);

    private bool IsKnownWhole(string text) =>
        index.Find(text) != Trip.UnknownStation || index.FindByName(text) != Trip.UnknownStation;

    private int ByBoth(string text) =>
        FirstKnown(
            StationLabel
                .In(text)
                .Where(label => index.Find(label.Code) == index.FindByName(label.Name))
                .Select(label => index.Find(label.Code))
        );

    private int ByName(string text) => FirstKnown(StationLabel.In(text).Select(label => index.FindByName(label.Name)));

    private int ByCode(string text) =>
        StationLabel.In(text).FirstOrDefault() is { } label ? index.Find(label.Code) : Trip.UnknownStation;

    private int ByNumber(string text, string affix)
    {
        var parts = SplitNumber(text);
        return parts.Affix == affix ? index.Find(parts.Number) : Trip.UnknownStation;
    }
}
