using BikeDispatch.Demand.Fitting;
using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>The part of a spell that lies in one slot.</summary>
internal readonly record struct SpellPart(LocalSlot Slot, int Seconds, StationReading Reading);

internal static class SpellParts
{
    public static IEnumerable<SpellPart> Split(this LocalSlots slots, IEnumerable<StockSpell> spells)
    {
        foreach (var spell in spells)
        {
            var from = spell.From;
            while (from < spell.To)
            {
                var slotEnd = new Moment((from.UnixSeconds / DayRates.SlotSeconds + 1) * DayRates.SlotSeconds);
                var until = Moment.Min(spell.To, slotEnd);
                yield return new SpellPart(slots.Of(from), (int)(until - from), spell.Reading);
                from = until;
            }
        }
    }

    /// <summary>A station that is out of service can neither give nor take a bike.</summary>
    public static (bool Rentals, bool Returns) Blocks(this StationReading reading) =>
        (reading.IsOutOfService || reading.IsEmpty, reading.IsOutOfService || reading.IsFull);
}
