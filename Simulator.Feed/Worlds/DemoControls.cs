using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>An event of a van that a person drives, with the state that the dispatcher made of it.</summary>
internal readonly record struct Tap(int Van, VanEventType Type, VanState State);

/// <param name="DutyOf">A van's shift as the dispatcher has it, which overrides may have changed.</param>
internal sealed record Steering(DemoControls Controls, Func<int, Duty?> DutyOf);

/// <summary>
/// How people steer a running world: its pace, and the vans that they drive by hand. Any thread may call it. The world waits here
/// before it acts, not after, so a van that is taken over has no event left to send.
/// </summary>
internal sealed class DemoControls(double speed, TimeProvider time)
{
    public const int Slowest = 1;
    public const int Fastest = 3600;

    /// <summary>After a longer stall, such as a laptop's sleep, go on from here instead of racing to catch up.</summary>
    private const int LongestCatchUpSeconds = 5;
    private const int LongestWaitMs = 100;

    private readonly object gate = new();
    private readonly HashSet<int> byHand = [];
    private readonly List<Tap> taps = [];
    private (double Seconds, long Timestamp)? anchor;
    private Moment pacedFrom;
    private bool interrupted;

    public bool Paused { get; private set; }

    /// <summary>Simulated seconds for each real one.</summary>
    public double Speed { get; private set; } = speed;

    /// <summary>A world begins, runs flat out until this time, and must learn which vans are still driven by hand.</summary>
    public void Begin(Moment from) =>
        Change(() => (pacedFrom, anchor, interrupted) = (from, null, interrupted || byHand.Count > 0));

    public void Set(bool? paused, double? newSpeed) =>
        Change(() =>
        {
            anchor = anchor is null ? null : (Reached(), time.GetTimestamp());
            Paused = paused ?? Paused;
            Speed = newSpeed ?? Speed;
        });

    public void TakeOver(int van, bool hand) =>
        Change(() => interrupted |= hand ? byHand.Add(van) : byHand.Remove(van));

    /// <summary>Plans or shifts changed by no message of the world's.</summary>
    public void Nudge() => Change(() => interrupted = true);

    public void Post(Tap tap) => Change(() => taps.Add(tap));

    public bool IsByHand(int van)
    {
        lock (gate)
            return byHand.Contains(van);
    }

    /// <returns>Null once it is time. Else what people did meanwhile, after which the world must look again at what comes next.</returns>
    public (Tap[] Taps, bool Nudged)? WaitUntil(Moment at, CancellationToken cancellation)
    {
        lock (gate)
        {
            while (!interrupted && taps.Count == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (at <= pacedFrom)
                    return null;
                anchor ??= (pacedFrom.UnixSeconds, time.GetTimestamp());
                var early = Paused ? double.MaxValue : (at.UnixSeconds - Reached()) / Speed;
                if (early < -LongestCatchUpSeconds)
                    anchor = (at.UnixSeconds, time.GetTimestamp());
                if (early <= 0)
                    return null;
                Monitor.Wait(gate, (int)Math.Min(LongestWaitMs, Math.Ceiling(early * 1000)));
            }
            var done = (taps.ToArray(), interrupted);
            taps.Clear();
            interrupted = false;
            return done;
        }
    }

    private double Reached() =>
        anchor!.Value.Seconds + (Paused ? 0 : time.GetElapsedTime(anchor.Value.Timestamp).TotalSeconds * Speed);

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }
}
