using System.Text.Json.Serialization.Metadata;
using BikeDispatch.Host.Adapters.Web.Views;
using BikeDispatch.Messages;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>What /openapi.json holds. The pages' TypeScript types are generated from it.</summary>
internal static class OpenApiDescription
{
    /// <summary>No route mentions these, so ASP.NET would leave them out.</summary>
    private static readonly Type[] HubTypes =
    [
        typeof(Ack),
        typeof(DemoChange),
        typeof(OverrideType),
        typeof(VanEventType),
    ];

    public static void Configure(OpenApiOptions openApi)
    {
        openApi.ShouldInclude = HasApiTag;
        openApi.CreateSchemaReferenceId = SchemaNameOf;
        openApi.AddDocumentTransformer(CompleteAsync);
    }

    /// <summary>Generated clients name their types after these, so a published name never changes.</summary>
    private static string? SchemaNameOf(JsonTypeInfo type) =>
        type.Type == typeof(PastStockView) ? "StockView" : OpenApiOptions.CreateDefaultSchemaReferenceId(type);

    private static bool HasApiTag(ApiDescription route)
    {
        var attributes = route.ActionDescriptor.EndpointMetadata.OfType<TagsAttribute>();
        return attributes.Any(attribute => attribute.Tags.Contains(Endpoints.Tag));
    }

    private static async Task CompleteAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new OpenApiInfo { Title = "BikeDispatch", Version = "1" };
        document.Servers = [];
        foreach (var type in HubTypes)
        {
            var schema = await context.GetOrCreateSchemaAsync(type, cancellationToken: cancellation);
            document.AddComponent(type.Name, schema);
        }
    }
}
