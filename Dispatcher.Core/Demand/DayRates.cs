using BikeDispatch.Time;

namespace BikeDispatch.Demand;

internal enum Side
{
    Rentals,
    Returns,
}

/// <summary>
/// Expected rentals and returns of every station in each quarter of an hour (a <i>slot</i>) of one local day.
/// </summary>
internal sealed class DayRates(int stations)
{
    public const int SlotSeconds = 15 * Seconds.PerMinute;
    public const int Slots = Seconds.PerDay / SlotSeconds;
    public const float SlotHours = (float)SlotSeconds / Seconds.PerHour;

    private readonly float[] rentals = new float[stations * Slots];
    private readonly float[] returns = new float[stations * Slots];

    public int Stations => stations;

    public Span<float> Rentals(int station) => rentals.AsSpan(station * Slots, Slots);

    public Span<float> Returns(int station) => returns.AsSpan(station * Slots, Slots);

    public Span<float> Of(Side side, int station) => side == Side.Rentals ? Rentals(station) : Returns(station);

    public DayRates Times(float factor)
    {
        var scaled = new DayRates(stations);
        scaled.Set(this, factor);
        return scaled;
    }

    /// <summary>Takes another day's rates, times a factor.</summary>
    public void Set(DayRates other, float factor)
    {
        for (var i = 0; i < rentals.Length; i++)
        {
            rentals[i] = other.rentals[i] * factor;
            returns[i] = other.returns[i] * factor;
        }
    }

    public static int SlotOf(NodaTime.LocalTime time) => (int)(time.TickOfDay / TimeSpan.TicksPerSecond / SlotSeconds);
}
