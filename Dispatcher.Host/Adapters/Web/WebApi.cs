using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Adapters.Web.Views;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Web;

internal static class WebApi
{
    public static void AddWebApi(this IServiceCollection services)
    {
        services.AddRouting();
        services.AddSingleton<CityViews>();
        services.AddSingleton<VanViews>();
        services.AddSingleton<DailyFiguresReader>();
        services.ConfigureHttpJsonOptions(json => ConfigureJson(json.SerializerOptions));
        services.ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict);
        services.AddResponseCompression(compression =>
        {
            compression.MimeTypes = ["application/json", "text/csv", "image/svg+xml"];
            compression.EnableForHttps = true;
        });
        // A lambda: with a method group, the source generator leaves the XML comments out of the document.
        services.AddOpenApi(openApi => OpenApiDescription.Configure(openApi));
        services.AddSignalR().AddJsonProtocol(json => ConfigureJson(json.PayloadSerializerOptions));
        services.AddWebSecurity();
    }

    public static void MapWebApi(this WebApplication app)
    {
        app.UseWhen(context => MayBeCompressed(context.Request), branch => branch.UseResponseCompression());

        var api = app.MapGroup("").WithTags(Endpoints.Tag);
        api.MapSignIn();
        api.MapLinks();
        app.MapEndpoints();
        app.MapOpenApi("/openapi.json");
        app.MapHub<DispatchHub>("/hub").RequireAuthorization(AccessPolicies.UseDriverRoutes);
    }

    /// <summary>Under TLS, a compressed size can give a secret away. Only these two paths answer with one.</summary>
    private static bool MayBeCompressed(HttpRequest request) =>
        !request.Path.StartsWithSegments("/hub") && !request.Path.StartsWithSegments("/api/links");

    private static void ConfigureJson(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        json.TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(OmitMissingReason);
    }

    /// <summary>So that an ack reads the same from the hub as from the bus.</summary>
    private static void OmitMissingReason(JsonTypeInfo type)
    {
        if (type.Type != typeof(Ack))
            return;
        var reason = type.Properties.Single(property => property.Name == "reason");
        reason.ShouldSerialize = (_, value) => value is not null;
    }
}
