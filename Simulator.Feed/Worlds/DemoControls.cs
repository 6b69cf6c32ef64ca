using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>An event of a van that a person drives, with what the dispatcher made of it.</summary>
internal readonly record struct Tap(VanIndex Van, VanEventType Type, VanReport Report);

/// <summary>What people did while the world waited.</summary>
/// <param name="PlansChanged">Whether plans, shifts or drivers changed by no message of the world's.</param>
internal sealed record Interruption(Tap[] Taps, bool PlansChanged);

/// <param name="DutyOf">A van's shift as the dispatcher has it, which overrides may have changed.</param>
internal sealed record Steering(DemoControls Controls, Func<VanIndex, Duty?> DutyOf);

/// <summary>
/// How people steer a running world: its pace, and the vans that they drive by hand. Any thread may call it. The world
/// waits here before it acts, not after, so a van that is taken over has no event left to send.
/// </summary>
internal sealed class DemoControls(double speed, TimeProvider time)
{
    public const int Slowest = 1;
    public const int Fastest = 3600;

    /// <summary>After a longer stall, such as a laptop's sleep, go on from here and do not race to catch up.</summary>
    private const int LongestCatchUpSeconds = 5;
    private const int LongestWaitMs = 100;

    private readonly object sync = new();
    private readonly HashSet<VanIndex> byHand = [];
    private readonly List<Tap> taps = [];

    // A simulated time, and the real one at which it was reached.
    private (double Seconds, long Timestamp)? anchor;
    private Moment pacedFrom;
    private bool plansChanged;

    public bool Paused { get; private set; }

    /// <summary>Simulated seconds for each real one.</summary>
    public double Speed { get; private set; } = speed;

    /// <summary>
    /// A world begins. It runs flat out until this time, and must learn which vans are driven by hand.
    /// </summary>
    public void Begin(Moment from) =>
        Change(() =>
        {
            pacedFrom = from;
            anchor = null;
            plansChanged |= byHand.Count > 0;
        });

    public void Set(bool? paused, double? newSpeed) =>
        Change(() =>
        {
            anchor = anchor is null ? null : (SecondsReached(), time.GetTimestamp());
            Paused = paused ?? Paused;
            Speed = newSpeed ?? Speed;
        });

    public void SetByHand(VanIndex van, bool isByHand) =>
        Change(() => plansChanged |= isByHand ? byHand.Add(van) : byHand.Remove(van));

    /// <summary>Plans or shifts changed by no message of the world's.</summary>
    public void NotePlansChanged() => Change(() => plansChanged = true);

    public void Post(Tap tap) => Change(() => taps.Add(tap));

    public bool IsByHand(VanIndex van)
    {
        lock (sync)
            return byHand.Contains(van);
    }

    /// <returns>Null once it is time. After an interruption, the world must look again at what comes next.</returns>
    public Interruption? WaitUntil(Moment at, CancellationToken cancellation)
    {
        lock (sync)
        {
            while (!plansChanged && taps.Count == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (at <= pacedFrom)
                    return null;
                anchor ??= (pacedFrom.UnixSeconds, time.GetTimestamp());
                var secondsEarly = Paused ? double.MaxValue : (at.UnixSeconds - SecondsReached()) / Speed;
                if (secondsEarly < -LongestCatchUpSeconds)
                    anchor = (at.UnixSeconds, time.GetTimestamp());
                if (secondsEarly <= 0)
                    return null;
                Monitor.Wait(sync, (int)Math.Min(LongestWaitMs, Math.Ceiling(secondsEarly * 1000)));
            }

            var interruption = new Interruption([.. taps], plansChanged);
            taps.Clear();
            plansChanged = false;
            return interruption;
        }
    }

    private double SecondsReached()
    {
        var (seconds, timestamp) = anchor!.Value;
        return Paused ? seconds : seconds + time.GetElapsedTime(timestamp).TotalSeconds * Speed;
    }

    private void Change(Action change)
    {
        lock (sync)
        {
            change();
            Monitor.PulseAll(sync);
        }
    }
}
