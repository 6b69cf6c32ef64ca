using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Messages;
using Microsoft.OpenApi;

namespace BikeDispatch.Host.Adapters.Web;

internal static class WebApi
{
    public static void AddWebApi(this IServiceCollection services)
    {
        services
            .AddRouting()
            .AddSingleton<Views>()
            .AddSingleton<StationViews>()
            .AddSingleton<DailyFiguresReader>()
            .AddCommitHandler<PageUpdates>();
        services.ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions));
        services.ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict);
        services.AddResponseCompression(compression =>
            compression.MimeTypes = ["application/json", "text/csv", "image/svg+xml"]
        );
        services.AddOpenApi(openApi =>
        {
            openApi.ShouldInclude = api =>
                api.ActionDescriptor.EndpointMetadata.OfType<TagsAttribute>()
                    .Any(tags => tags.Tags.Contains(Endpoints.Tag));
            openApi.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new OpenApiInfo { Title = "BikeDispatch", Version = "1" };
                    document.Servers = [];
                    return Task.CompletedTask;
                }
            );
        });
        services.AddSignalR().AddJsonProtocol(json => Configure(json.PayloadSerializerOptions));
        services.AddAccess();
    }

    public static void MapWebApi(this WebApplication app)
    {
        app.UseWhen(
            context => !context.Request.Path.StartsWithSegments("/hub"),
            branch => branch.UseResponseCompression()
        );
        app.MapEndpoints();
        app.MapOpenApi("/openapi.json");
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
        {
            type.Properties.Single(property => property.Name == "reason").ShouldSerialize = (_, reason) =>
                reason is not null;
        }
    }
}
