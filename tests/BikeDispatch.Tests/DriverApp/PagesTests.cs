using System.IO.Compression;
using System.Net;
using System.Text.RegularExpressions;
using BikeDispatch.Cities;
using BikeDispatch.Tests.Host;

namespace BikeDispatch.Tests.DriverApp;

public sealed partial class PagesTests : IAsyncLifetime
{
    private readonly HttpClient http = new();
    private RunningService service = null!;

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() =>
        service = await RunningService.StartAsync(new City(new Town().Definition));

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        await service.DisposeAsync();
    }

    [Theory]
    [InlineData("gzip, br", "br")]
    [InlineData("gzip, br;q=0", "gzip")]
    [InlineData("identity", null)]
    public async Task A_page_comes_in_the_best_encoding_that_is_accepted(string accepted, string? expected)
    {
        using var response = await GetAsync("/driver", "Accept-Encoding", accepted);

        Assert.Equal(expected, response.Content.Headers.ContentEncoding.SingleOrDefault());
        var body = await response.Content.ReadAsStreamAsync(Cancel);
        using var page = new StreamReader(
            expected switch
            {
                "br" => new BrotliStream(body, CompressionMode.Decompress),
                "gzip" => new GZipStream(body, CompressionMode.Decompress),
                _ => body,
            }
        );
        Assert.Contains("<title>BikeDispatch driver</title>", await page.ReadToEndAsync(Cancel));
    }

    [Fact]
    public async Task A_page_is_revalidated_at_each_load()
    {
        using var first = await GetAsync("/", "Accept", "text/html");
        using var second = await GetAsync("/", "If-None-Match", first.Headers.ETag!.Tag);

        Assert.True(first.Headers.CacheControl!.NoCache);
        Assert.Equal(HttpStatusCode.NotModified, second.StatusCode);
    }

    [Fact]
    public async Task The_driver_page_has_small_assets_that_are_cached_for_good()
    {
        var bytes = 0L;
        foreach (
            Match asset in AssetPath().Matches(await http.GetStringAsync(new Uri(service.Address, "/driver"), Cancel))
        )
        {
            using var response = await GetAsync(asset.Value, "Accept-Encoding", "gzip");
            Assert.Equal(TimeSpan.FromDays(365), response.Headers.CacheControl!.MaxAge);
            bytes += response.Content.Headers.ContentLength!.Value;
        }

        Assert.InRange(bytes, 1, 60_000);
    }

    [GeneratedRegex("/assets/[^\"]+")]
    private static partial Regex AssetPath();

    private async Task<HttpResponseMessage> GetAsync(string path, string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(service.Address, path))
        {
            Headers = { { header, value } },
        };
        return await http.SendAsync(request, Cancel);
    }
}
