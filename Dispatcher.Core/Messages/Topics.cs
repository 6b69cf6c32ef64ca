using System.Text;

namespace BikeDispatch.Messages;

internal enum TopicKind
{
    Unknown,
    Status,
    VanEvents,
    Clock,
    Reset,
    Plan,
    Acks,
    Service,
    Position,
    Overrides,
}

/// <param name="Subject">The id of the station or van that the topic is about, decoded.</param>
internal readonly record struct Topic(TopicKind Kind, string Subject = "");

/// <summary>The MQTT topics under one prefix.</summary>
internal sealed class Topics(string prefix = Topics.DefaultPrefix)
{
    public const string DefaultPrefix = "bikedispatch/v1/";

    public string Prefix { get; } = prefix.Length == 0 || prefix.EndsWith('/') ? prefix : prefix + "/";

    public string Acks => Prefix + "acks";

    public string Service => Prefix + "service";

    public string Overrides => Prefix + "overrides";

    public string AllPlans => Prefix + "vans/+/plan";

    /// <summary>The filters that match everything the dispatcher is told.</summary>
    public IReadOnlyList<string> Inbound =>
        [
            Prefix + "stations/+/status",
            Prefix + "vans/+/events",
            Prefix + "vans/+/position",
            Overrides,
            Prefix + "clock",
            Prefix + "reset",
        ];

    public string PlanOf(string van) => $"{Prefix}vans/{Encode(van)}/plan";

    public string Of(Message message) =>
        message switch
        {
            StationStatus status => $"{Prefix}stations/{Encode(status.Station)}/status",
            VanEvent vanEvent => $"{Prefix}vans/{Encode(vanEvent.Van)}/events",
            VanPosition position => $"{Prefix}vans/{Encode(position.Van)}/position",
            Override => Overrides,
            ClockTick => Prefix + "clock",
            Reset => Prefix + "reset",
            _ => throw new ArgumentException($"No topic for {message.GetType().Name}.", nameof(message)),
        };

    public Topic Parse(string topic) =>
        LevelsOf(topic) switch
        {
            ["stations", var station, "status"] => new(TopicKind.Status, Uri.UnescapeDataString(station)),
            ["vans", var van, "events"] => new(TopicKind.VanEvents, Uri.UnescapeDataString(van)),
            ["vans", var van, "plan"] => new(TopicKind.Plan, Uri.UnescapeDataString(van)),
            ["vans", var van, "position"] => new(TopicKind.Position, Uri.UnescapeDataString(van)),
            ["overrides"] => new(TopicKind.Overrides),
            ["clock"] => new(TopicKind.Clock),
            ["reset"] => new(TopicKind.Reset),
            ["acks"] => new(TopicKind.Acks),
            ["service"] => new(TopicKind.Service),
            _ => new(TopicKind.Unknown),
        };

    /// <summary>
    /// Wildcards and separators would change a topic's meaning, and a broker drops a client that sends control
    /// characters.
    /// </summary>
    public static bool IsReserved(char letter) =>
        letter is '/' or '+' or '#' or '%' or >= '\uFFFE' or (>= '\uFDD0' and <= '\uFDEF') || char.IsControl(letter);

    private string[] LevelsOf(string topic) =>
        topic.StartsWith(Prefix, StringComparison.Ordinal) ? topic[Prefix.Length..].Split('/') : [];

    private static string Encode(string id)
    {
        if (!id.Any(IsReserved))
            return id;
        var encoded = new StringBuilder();
        foreach (var letter in id)
            encoded.Append(IsReserved(letter) ? Uri.EscapeDataString(letter.ToString()) : letter.ToString());
        return encoded.ToString();
    }
}
