using System.Security.Cryptography;
using BikeDispatch.DriverApp;
using BikeDispatch.Host.Adapters.Access;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>Serves the console, the driver page and their assets from memory, in the encodings that the build prepared.</summary>
internal static class Pages
{
    private static readonly (string Name, string Suffix)[] Encodings = [("br", ".br"), ("gzip", ".gz")];
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static void MapPages(this IEndpointRouteBuilder app)
    {
        var files = Bundle.Read();
        foreach (
            var path in files.Keys.Where(path =>
                !Encodings.Any(encoding => path.EndsWith(encoding.Suffix, StringComparison.Ordinal))
            )
        )
        {
            var route = app.MapMethods(RouteOf(path), [HttpMethods.Get, HttpMethods.Head], Serve(path, files))
                .ExcludeFromDescription();
            // The console's page holds no data either, but a stranger is better sent to the sign-in form.
            if (path != "index.html")
                route.WithMetadata(new PublicFile());
        }
    }

    private static string RouteOf(string path) =>
        "/" + (path == "index.html" ? "" : path.Replace(".html", "", StringComparison.Ordinal));

    private static RequestDelegate Serve(string path, Dictionary<string, byte[]> files)
    {
        var type = ContentTypes.TryGetContentType(path, out var known) ? known : "application/octet-stream";
        var hash = Convert.ToHexStringLower(SHA256.HashData(files[path]), 0, 8);
        // An asset's name holds its hash. A page's does not, so it is checked at each load and an upgrade shows at once.
        var caching = path.StartsWith("assets/", StringComparison.Ordinal)
            ? "public, max-age=31536000, immutable"
            : "no-cache";
        var prepared = Encodings.Where(encoding => files.ContainsKey(path + encoding.Suffix)).ToArray();

        return context =>
        {
            var accepted = context.Request.GetTypedHeaders().AcceptEncoding;
            var (name, suffix) = prepared.FirstOrDefault(encoding =>
                accepted.Any(offer =>
                    offer.Quality != 0 && offer.Value.Equals(encoding.Name, StringComparison.OrdinalIgnoreCase)
                )
            );
            var headers = context.Response.Headers;
            headers.ContentEncoding = name;
            headers.Vary = HeaderNames.AcceptEncoding;
            headers.CacheControl = caching;
            return Results
                .Bytes(files[path + suffix], type, entityTag: new EntityTagHeaderValue($"\"{hash}{suffix}\""))
                .ExecuteAsync(context);
        };
    }
}
