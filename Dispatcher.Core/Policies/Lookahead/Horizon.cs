using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>How far the cost tables look, and how much each slot counts. It follows the roster.</summary>
internal sealed class Horizon
{
    /// <summary>The tables end where a slot counts for less than this, seen from the end of today.</summary>
    private const float LeastWeight = 0.1f;

    /// <summary>About this share of the chances of a visit are taken.</summary>
    private const float VisitsTaken = 0.25f;

    /// <summary>
    /// Time with no van is discounted over at least this many times its length. So the last shift before a weekend
    /// prepares for all of it.
    /// </summary>
    private const float GapsPerTimeConstant = 1.3f;

    private readonly float[] discounts = new float[Outlook.MostSlots];
    private readonly float[] chancesOfVisit = new float[Outlook.MostSlots];

    public Horizon(City city, Outlook outlook, Scarcity scarcity)
    {
        var vans = CountVansOnDuty(city, outlook);
        var first = 0;
        while (first < vans.Length)
        {
            var sameUntil = vans.AsSpan(first).IndexOfAnyExcept(vans[first]);
            var length = sameUntil < 0 ? vans.Length - first : sameUntil;
            // With no roster at all, drivers start when they like, so the next van may well come soon.
            var gapHours = length == vans.Length ? 0 : length * DayRates.SlotHours;
            var offDutyHours = Math.Max(scarcity.OffDutyHours, GapsPerTimeConstant * gapHours);
            var hours = vans[first] > 0 ? scarcity.OnDutyHours : offDutyHours;
            var visits = DayRates.SlotHours * scarcity.ReachPerHour * vans[first] / city.Stations.Count;
            Array.Fill(discounts, 1 / (1 + DayRates.SlotHours / hours), first, length);
            Array.Fill(chancesOfVisit, 1 - 1 / (1 + visits), first, length);
            first += length;
        }
        Slots = CountSlotsThatMatter();
    }

    private Horizon(int slots)
    {
        Slots = slots;
        Array.Fill(discounts, 1);
    }

    /// <summary>The slot from which nothing costs any more.</summary>
    public int Slots { get; }

    /// <summary>Every slot counts in full, and no van ever comes.</summary>
    public static Horizon WithNoVans(int slots) => new(slots);

    /// <summary>How much the next slot counts, seen from this one.</summary>
    public float DiscountAt(int slot) => discounts[slot];

    /// <summary>The chance that a van could come to a given station in this slot.</summary>
    public float ChanceOfVisitAt(int slot) => chancesOfVisit[slot];

    /// <summary>By slot. A shift's first and last slots go to driving out and home.</summary>
    private static int[] CountVansOnDuty(City city, Outlook outlook)
    {
        var vans = new int[Outlook.MostSlots];
        var yesterday = outlook.Date.PlusDays(-1);
        foreach (var duty in city.Vans.SelectMany(van => van.DutiesOn(yesterday, Outlook.MostDays + 2, city.Calendar)))
        {
            var first = Math.Max(0, (int)outlook.SlotsTo(duty.From) + 1);
            var end = Math.Min(vans.Length, outlook.SlotsTo(duty.To) - 1);
            for (var slot = first; slot < end; slot++)
                vans[slot]++;
        }
        return vans;
    }

    private int CountSlotsThatMatter()
    {
        var weight = 1f;
        var slots = DayRates.Slots;
        while (slots < Outlook.MostSlots && weight > LeastWeight)
        {
            weight *= discounts[slots] * (1 - VisitsTaken * chancesOfVisit[slots]);
            slots++;
        }
        return Math.Max(slots, Outlook.Slots);
    }
}
