using BikeDispatch.Demand;
using NodaTime;

namespace BikeDispatch.Messages;

internal enum OverrideType
{
    SendNext,
    CancelNext,
    CloseStation,
    OpenStation,
    SetPriority,
    AddShift,
    EndShift,
    SetWeather,
    Note,
}

/// <summary>
/// An order from the person who dispatches, which every policy obeys. Its type says which properties it has.
/// </summary>
internal sealed record Override(string Id, Instant At, OverrideType Type) : Message(Id, At)
{
    public const int HighestPriority = 10;
    public const int LongestNote = 500;

    public string? Van { get; init; }

    public string? Place { get; init; }

    public int? Bikes { get; init; }

    public int? Priority { get; init; }

    public Instant? From { get; init; }

    public Instant? To { get; init; }

    public Instant? Until { get; init; }

    public Weather? Weather { get; init; }

    public string? Text { get; init; }
}
