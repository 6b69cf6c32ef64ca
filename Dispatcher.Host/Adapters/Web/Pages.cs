using System.Security.Cryptography;
using BikeDispatch.DriverApp;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>Serves the pages and their assets from memory, compressed as the build prepared them.</summary>
internal static class Pages
{
    private const string ConsolePage = "index.html";
    private const int EntityTagBytes = 8;

    /// <summary>The best comes first.</summary>
    private static readonly Compression[] Compressions = [new("br", ".br"), new("gzip", ".gz")];
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static void MapPages(this IEndpointRouteBuilder app)
    {
        var files = Bundle.Read();
        foreach (var path in files.Keys.Where(path => !IsCompressedCopy(path)))
        {
            var route = app.MapMethods(RouteOf(path), [HttpMethods.Get, HttpMethods.Head], Serve(path, files))
                .ExcludeFromDescription();
            // No file holds data, but a stranger who opens the console is better sent to the sign-in form.
            if (path != ConsolePage)
                route.AllowAnonymous();
        }
    }

    private static bool IsCompressedCopy(string path) =>
        Compressions.Any(compression => path.EndsWith(compression.Suffix, StringComparison.Ordinal));

    private static string RouteOf(string path) =>
        path == ConsolePage ? "/" : "/" + path.Replace(".html", "", StringComparison.Ordinal);

    /// <summary>An asset's name holds its hash. A page is checked at each load, so an upgrade shows at once.</summary>
    private static string CacheControlOf(string path) =>
        path.StartsWith("assets/", StringComparison.Ordinal) ? "public, max-age=31536000, immutable" : "no-cache";

    private static RequestDelegate Serve(string path, Dictionary<string, byte[]> files)
    {
        var contentType = ContentTypes.TryGetContentType(path, out var known) ? known : "application/octet-stream";
        var hash = Convert.ToHexStringLower(SHA256.HashData(files[path]), 0, EntityTagBytes);
        var available = Compressions.Where(compression => files.ContainsKey(path + compression.Suffix)).ToArray();

        return context =>
        {
            var chosen = available.FirstOrDefault(compression => Accepts(context.Request, compression));
            var suffix = chosen?.Suffix ?? "";
            var headers = context.Response.Headers;
            headers.ContentEncoding = chosen?.Name;
            headers.Vary = HeaderNames.AcceptEncoding;
            headers.CacheControl = CacheControlOf(path);
            var entityTag = new EntityTagHeaderValue($"\"{hash}{suffix}\"");
            return Results.Bytes(files[path + suffix], contentType, entityTag: entityTag).ExecuteAsync(context);
        };
    }

    private static bool Accepts(HttpRequest request, Compression compression)
    {
        var offers = request.GetTypedHeaders().AcceptEncoding;
        return offers.Any(offer =>
            offer.Quality != 0 && offer.Value.Equals(compression.Name, StringComparison.OrdinalIgnoreCase)
        );
    }

    private sealed record Compression(string Name, string Suffix);
}
