using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.CityData.Import;

/// <summary>A web server on loopback that stands in for a feed or a routing service.</summary>
internal sealed class LoopbackSite(WebApplication app) : IAsyncDisposable
{
    public string Url => app.Urls.Single();

    public static async Task<LoopbackSite> StartAsync(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        app.Run(answer);
        await app.StartAsync();
        return new LoopbackSite(app);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
