using BikeDispatch.Tests.Host.Adapters.Access;

namespace BikeDispatch.Tests.Host.Adapters.Web;

public class CompressionTests
{
    [Fact]
    public async Task Behind_a_proxy_with_TLS_JSON_is_compressed_unless_it_holds_a_secret()
    {
        await using var guarded = await Guarded.StartAsync(settings =>
            settings with
            {
                Web = settings.Web with { BehindProxy = true },
            }
        );
        var cookie = Guarded.CookieOf(await guarded.SignInAsync());
        (string, string)[] headers = [cookie, ("X-Forwarded-Proto", "https"), ("Accept-Encoding", "gzip")];

        using var state = await guarded.SendAsync("GET", "/api/state", body: null, headers);
        using var link = await guarded.SendAsync("POST", "/api/links", new { van = "van-1" }, headers);

        Assert.Equal(["gzip"], state.EnsureSuccessStatusCode().Content.Headers.ContentEncoding);
        Assert.Empty(link.EnsureSuccessStatusCode().Content.Headers.ContentEncoding);
    }
}
