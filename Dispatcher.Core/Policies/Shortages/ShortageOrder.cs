namespace BikeDispatch.Policies.Shortages;

/// <summary>The paper's three ways to rank stations by their first shortage.</summary>
internal enum ShortageOrder
{
    /// <summary>First shortage time.</summary>
    Fst,

    /// <summary>Grouped by the quarter of an hour in which it starts, then by amount.</summary>
    Gsta,

    /// <summary>Grouped by the quarter of an hour in which it starts, then by amount over duration.</summary>
    Gstr,
}

internal static class ShortageRanking
{
    /// <summary>The most urgent first. Ties go to the larger shortage, then to the city's earlier station.</summary>
    public static int Compare(this ShortageOrder order, ExpectedShortage a, ExpectedShortage b)
    {
        var rank = order == ShortageOrder.Fst ? a.Start.CompareTo(b.Start) : ((int)a.Start).CompareTo((int)b.Start);
        if (rank == 0 && order == ShortageOrder.Gstr)
            rank = b.Rate.CompareTo(a.Rate);
        if (rank == 0)
            rank = b.Amount.CompareTo(a.Amount);
        return rank != 0 ? rank : a.Station.Index.CompareTo(b.Station.Index);
    }
}
