using System.Net;
using System.Text.RegularExpressions;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>
/// Where a feed's files come from: the addresses in its gbfs.json, or a folder. Addresses in a folder's files are
/// never followed.
/// </summary>
internal sealed partial class GbfsSource
{
    private readonly Downloader downloader;
    private readonly ILogger log;
    private Dictionary<string, Uri>? addresses;
    private string folder = "";

    private GbfsSource(Downloader downloader, ILogger log)
    {
        this.downloader = downloader;
        this.log = log;
    }

    public TimeSpan? RetryAfter => downloader.RetryAfter;

    public static async Task<GbfsSource> OpenAsync(
        string location,
        Downloader downloader,
        ILogger log,
        CancellationToken cancellation
    )
    {
        var source = new GbfsSource(downloader, log);
        if (Downloader.WebAddress(location) is { } url)
            source.addresses = Discovery.Parse(await source.FetchAsync(url, "gbfs", cancellation), url);
        else
            source.folder = FolderOf(location);
        return source;
    }

    /// <summary>Reads a file, with no cache. Null if the feed has none of this name.</summary>
    public async Task<GbfsDocument?> ReadAsync(string name, CancellationToken cancellation)
    {
        if (addresses is not null)
            return addresses.TryGetValue(name, out var url) ? await FetchAsync(url, name, cancellation) : null;
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var path = new[] { $"{name}.json", $"{name}.json.gz", name }
            .SelectMany(file => Directory.EnumerateFiles(folder, file, anyCase))
            .FirstOrDefault();
        return path is null ? null : GbfsDocument.Read(InputFile.At(path), log);
    }

    /// <summary>As <see cref="ReadAsync"/>, for an optional file: a fault in it is only a warning.</summary>
    public async Task<GbfsDocument?> TryReadAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return await ReadAsync(name, cancellation);
        }
        catch (InputException error)
        {
            log.Warn($"Going on without {name}: {error.Message}");
            return null;
        }
    }

    private async Task<GbfsDocument> FetchAsync(Uri url, string file, CancellationToken cancellation)
    {
        var name = NameOf(url, file);
        var answer = await downloader.GetAsync(url, name, cancellation);
        if (answer.Status == HttpStatusCode.OK)
            return GbfsDocument.Read(new InputFile(name, () => new MemoryStream(answer.Body)), log);
        throw new InputException($"{name} answered with HTTP {(int)answer.Status}. {AdviceFor(answer.Status)}");
    }

    /// <summary>The host and the file's standard name, because any part of the path may be a key.</summary>
    private static string NameOf(Uri url, string file)
    {
        var site = url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        var last = url.Segments[^1];
        if (last != file && last != $"{file}.json")
            return $"{site}/... ({file}.json)";
        return url.Segments.Length <= 2 ? $"{site}/{last}" : $"{site}/.../{last}";
    }

    private string AdviceFor(HttpStatusCode status)
    {
        if (status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden && RetryAfter is null)
        {
            return "Check the address and the feed's key. Give a key with --gbfs-header or --gbfs-key; "
                + "it goes only to the host that --gbfs names.";
        }
        if (RetryAfter is { } wait)
            return $"Try again in {Math.Max(1, Math.Ceiling(wait.TotalSeconds))} s.";
        var isTemporary = status is HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;
        return isTemporary ? "Try again later." : "Check the address.";
    }

    [GeneratedRegex(@"[?@]|//|^https?:|^[\w-]+([.:][\w-]+)+/")]
    private static partial Regex LikeAddress();

    private static string FolderOf(string location)
    {
        if (Directory.Exists(location))
            return location;
        if (File.Exists(location))
            return Path.GetDirectoryName(Path.GetFullPath(location))!;
        // A mistyped address may hold a key.
        var problem = LikeAddress().IsMatch(location)
            ? "this is no web address and no folder"
            : $"there is no folder {location}";
        throw new InputException(
            $"--gbfs: {problem}. Name a folder of GBFS files, or the https address of a gbfs.json."
        );
    }
}
