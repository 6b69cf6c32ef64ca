using System.CommandLine;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime.Reloading;

namespace BikeDispatch.Host.Cli;

/// <summary>What <c>serve</c> follows while it runs: the city's folder, and a GBFS feed if one is named.</summary>
internal sealed class FeedOptions
{
    private readonly Option<string?> gbfs = new("--gbfs")
    {
        Description = "Poll this feed's gbfs.json for stations and their stock.",
        HelpName = "URL",
    };

    public void AddTo(Command command) => command.Add(gbfs);

    public async Task<FeedPoller?> OpenAsync(
        ParseResult parsed,
        CityWatch watch,
        Downloader downloader,
        ILogger log,
        CancellationToken cancellation
    )
    {
        if (parsed.GetValue(gbfs) is not { } location)
            return null;
        if (Downloader.WebAddress(location) is null && !Path.Exists(location))
        {
            throw new InputException(
                "--gbfs: this is no web address and no folder. Give the https address of the feed's gbfs.json."
            );
        }

        var poller = new FeedPoller(new FeedReader(location, downloader, TimeProvider.System, log), watch);
        await poller.PrepareAsync(cancellation);
        return poller;
    }

    /// <summary>Returns when it is told to stop, and throws what else stops the service. No reload is then under way.</summary>
    public static async Task FollowAsync(
        LiveService service,
        CityWatch watch,
        FeedPoller? poller,
        CancellationToken cancellation
    )
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<Task> loops = [watch.RunAsync(service, stopping.Token)];
        if (poller is not null)
            loops.Add(poller.RunAsync(service, stopping.Token));
        var first = await Task.WhenAny([service.FailureAsync(), .. loops]);
        await stopping.CancelAsync();
        await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!cancellation.IsCancellationRequested)
            await first;
    }
}
