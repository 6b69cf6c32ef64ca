using System.Text.Json;
using System.Text.Json.Serialization;
using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>
/// A dispatcher's whole state. It keeps the ids of its places and vans, so it can be restored into an edited city: what is gone
/// is dropped, and what is new starts from its opening state.
/// </summary>
/// <remarks>The JSON is stored in databases. Add properties with defaults; never rename or remove one.</remarks>
internal sealed record SavedState(
    Moment? Now,
    IReadOnlyList<SavedState.SavedPlace> Places,
    IReadOnlyList<SavedState.SavedVan> Vans
)
{
    public int Version { get; init; } = 1;

    public DayWeather? Weather { get; init; }

    public static SavedState Of(Dispatcher dispatcher)
    {
        var city = dispatcher.City;
        return new SavedState(
            dispatcher.Now,
            [
                .. Enumerable
                    .Range(0, city.DepotPlace + 1)
                    .Select(place => new SavedPlace(city.IdOf(place), dispatcher.Stock.Save(place))),
            ],
            [.. city.Vans.Select((van, index) => new SavedVan(van.Id, dispatcher.Van(index), dispatcher.Plans[index]))]
        );
    }

    public static SavedState FromJson(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize(json, SavedStateJson.Default.SavedState)
        ?? throw new JsonException("The saved state is null.");

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, SavedStateJson.Default.SavedState);

    public void RestoreInto(City city, Stock stock, Fleet fleet, Planner planner)
    {
        var placeNow = Places
            .Select(saved => city.TryFindPlace(saved.Id, out var place) ? place : (int?)null)
            .ToArray();
        var samePlaces = placeNow.Index().All(place => place.Item == place.Index);
        planner.Weather = Weather;
        foreach (var (saved, place) in Places.Zip(placeNow))
        {
            if (place is not null)
                stock.Restore(place.Value, saved.State);
        }
        foreach (var (id, state, plan) in Vans)
        {
            if (!city.TryFindVan(id, out var van))
                continue;
            fleet[van] = state with
            {
                Phase = placeNow[state.Place] is null && state.Pinned ? VanPhase.Waiting : state.Phase,
                Place = placeNow[state.Place] ?? city.DepotPlace,
                Origin = placeNow[state.Origin] ?? city.DepotPlace,
                Order =
                    state.Order is { } order && placeNow[order.Place] is { } ordered
                        ? order with
                        {
                            Place = ordered,
                        }
                        : null,
                LastStep = samePlaces ? state.LastStep : null,
                Load = Math.Min(state.Load, city.Vans[van].Capacity),
                Broken = Math.Clamp(city.Vans[van].Capacity - state.Load, 0, state.Broken),
            };
            var stops = plan
                .Stops.Where(stop => placeNow[stop.Place] is not null)
                .Select(stop => stop with { Place = placeNow[stop.Place]!.Value });
            planner.Restore(plan with { Van = van, Stops = [.. stops] });
        }
    }

    internal sealed record SavedPlace(string Id, StationState State);

    internal sealed record SavedVan(string Id, VanState State, Plan Plan);
}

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
