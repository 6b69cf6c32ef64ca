using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Benchmarks;

/// <summary>A city's roster with more or fewer van-hours, to try a policy on scarce and plentiful fleets.</summary>
internal static class ScaledFleet
{
    /// <summary>Leaves out or repeats vans evenly, and shortens all shifts for what is left over.</summary>
    public static List<Van> Of(IReadOnlyList<Van> vans, double factor)
    {
        var count = (int)Math.Ceiling(vans.Count * factor);
        var shareOfShift = vans.Count * factor / count;
        var scaled = new List<Van>();
        for (var index = 0; index < count; index++)
        {
            var van = vans[index * vans.Count / count];
            var shifts = van.Shifts.Select(shift => Shortened(shift, shareOfShift));
            scaled.Add(van with { Id = $"van-{index + 1}", Shifts = [.. shifts] });
        }
        return scaled;
    }

    private static Shift Shortened(Shift shift, double share)
    {
        var minutes = Period.Between(shift.From, shift.To, PeriodUnits.Minutes).Minutes;
        if (minutes <= 0)
            minutes += NodaConstants.MinutesPerDay;
        return share < 1 ? new Shift(shift.From, shift.From.PlusMinutes((long)(minutes * share)), shift.Days) : shift;
    }
}
