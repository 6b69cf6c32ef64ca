using System.Text.Json;
using System.Text.Json.Serialization;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching.Saving;

[JsonSerializable(typeof(SavedState))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    IgnoreReadOnlyProperties = true,
    Converters = [typeof(MomentAsSeconds), typeof(InstantAsTicks)]
)]
internal sealed partial class SavedStateJson : JsonSerializerContext;

internal sealed class MomentAsSeconds : JsonConverter<Moment>
{
    public override Moment Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(reader.GetInt64());

    public override void Write(Utf8JsonWriter writer, Moment value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value.UnixSeconds);
}

internal sealed class InstantAsTicks : JsonConverter<Instant>
{
    public override Instant Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Instant.FromUnixTimeTicks(reader.GetInt64());

    public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value.ToUnixTimeTicks());
}
