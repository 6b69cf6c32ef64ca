using System.Numerics;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The fines to come for one station, by slot and stock, if the rest of its cluster were always empty, or always full.
/// </summary>
internal sealed class FineExposure(int highestStock)
{
    private readonly int rowLength = highestStock + 1;
    private readonly float[] ifOthersEmpty = NewCells(highestStock);
    private readonly float[] ifOthersFull = NewCells(highestStock);

    /// <summary>By slot, the fines to come if the station were always out too.</summary>
    private readonly float[] most = new float[StationTable.Slots + 1];

    public void Set(int slot, ReadOnlySpan<float> empty, ReadOnlySpan<float> full, float mostFines)
    {
        empty.CopyTo(ifOthersEmpty.AsSpan(slot * rowLength));
        full.CopyTo(ifOthersFull.AsSpan(slot * rowLength));
        most[slot] = mostFines;
    }

    /// <summary>The share of the fined time to come that the station is expected to spend empty, and full.</summary>
    public OutChances ChancesAt(int slot, int bikes)
    {
        if (most[slot] <= 0)
            return default;
        var cell = slot * rowLength + bikes;
        return new OutChances(ifOthersEmpty[cell] / most[slot], ifOthersFull[cell] / most[slot]);
    }

    /// <summary>The expected fines for a run of stocks. It may read past the highest.</summary>
    public Vector<float> FinesFrom(int slot, int bikes, OutChances others)
    {
        var cell = slot * rowLength + bikes;
        return others.Empty * new Vector<float>(ifOthersEmpty, cell)
            + others.Full * new Vector<float>(ifOthersFull, cell);
    }

    private static float[] NewCells(int highestStock) =>
        new float[(StationTable.Slots + 1) * (highestStock + 1) + Vector<float>.Count];
}

/// <summary>How likely some stations are to be all empty, and all full. Over several clusters, the sums.</summary>
internal readonly record struct OutChances(float Empty, float Full);
