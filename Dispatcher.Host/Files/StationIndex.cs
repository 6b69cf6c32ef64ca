using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Host.Files;

/// <summary>
/// Finds the station that a cell names, without allocating. A spreadsheet turns <c>007</c> into <c>7</c> and <c>7000</c> into
/// <c>7000.0</c>; such an id, or one in another case, is matched where only one station can be meant.
/// </summary>
internal sealed class StationIndex
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> exact;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> loose;

    public StationIndex(IReadOnlyList<Station> stations)
    {
        exact = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        loose = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        for (var station = 0; station < stations.Count; station++)
        {
            var id = stations[station].Id;
            exact.Dictionary[id] = station;
            if (!loose.TryAdd(WithoutIdleZeros(id), station))
                loose[WithoutIdleZeros(id)] = Trip.UnknownStation;
        }
    }

    /// <summary>The station's index, or <see cref="Trip.UnknownStation"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> id) =>
        exact.TryGetValue(id, out var station) || loose.TryGetValue(WithoutIdleZeros(id), out station) ? station : Trip.UnknownStation;

    private static ReadOnlySpan<char> WithoutIdleZeros(ReadOnlySpan<char> id)
    {
        var mark = id.IndexOfAny('.', ',');
        var whole = mark < 0 ? id : id[..mark];
        if (whole.IsEmpty || whole.ContainsAnyExceptInRange('0', '9') || (mark >= 0 && id[(mark + 1)..].ContainsAnyExceptInRange('0', '9')))
            return id;
        var number = mark < 0 ? id : id.TrimEnd('0').TrimEnd(id[mark]);
        return number[Math.Min(whole.Length - 1, whole.Length - whole.TrimStart('0').Length)..];
    }
}
