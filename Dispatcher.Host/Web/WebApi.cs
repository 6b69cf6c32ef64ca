using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using BikeDispatch.Host.Bus;
using BikeDispatch.Host.Live;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Web;

internal static class WebApi
{
    public static void AddWebApi(this IServiceCollection services)
    {
        services.AddRouting().AddSingleton<Views>().AddCommitHandler<Watchers>();
        services.ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions));
        services.AddSignalR().AddJsonProtocol(json => Configure(json.PayloadSerializerOptions));
    }

    public static void MapWebApi(this WebApplication app)
    {
        app.MapGet("/healthz", (BusConnection bus) =>
            bus.Subscribed
                ? Results.Text("ok")
                : Results.Text("The broker is out of reach.", statusCode: StatusCodes.Status503ServiceUnavailable));
        app.MapGet("/api/city", (Views views) => views.City());
        app.MapGet("/api/state", (Views views, DurableDispatcher dispatcher) => views.State(dispatcher.Latest));
        app.MapHub<DispatchHub>("/hub");
    }

    private static void Configure(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        json.TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(OmitMissingReason);
    }

    /// <summary>So that an ack reads the same from the hub as from the bus.</summary>
    private static void OmitMissingReason(JsonTypeInfo type)
    {
        if (type.Type == typeof(Ack))
            type.Properties.Single(property => property.Name == "reason").ShouldSerialize = (_, reason) => reason is not null;
    }
}
