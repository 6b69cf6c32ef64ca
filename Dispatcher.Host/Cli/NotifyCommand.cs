using System.CommandLine;
using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Host.Cli;

/// <summary>Sends a test to each receiver of alerts. The service may be running, and is not involved.</summary>
internal static class NotifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var options = new NotifyOptions();
        var test = new Command("test", "Send a test to each receiver, with the settings that `serve` uses.")
        {
            Settings.Option(),
        };
        options.AddTo(test);
        test.SetAction(
            (parsed, cancellation) => SendTestAsync(options.Read(parsed, terminal.Log), terminal, cancellation)
        );
        return new Command("notify", "Check that alerts reach people.") { test };
    }

    private static async Task SendTestAsync(
        NotificationOptions? options,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        if (options is null)
        {
            throw new InputException(
                $"No receiver is set. {NotifyChannelOptions.HowToAddOne} Or give the service's file with --settings."
            );
        }

        var now = DateTimeOffset.FromUnixTimeSeconds(TimeProvider.System.GetUtcNow().ToUnixTimeSeconds());
        var failures = await Task.WhenAll(
            options.Channels.Select(channel => channel.TrySendAsync(Notification.Test(now), cancellation))
        );
        cancellation.ThrowIfCancellationRequested();
        foreach (var (channel, failure) in options.Channels.Zip(failures))
            terminal.Out.WriteLine($"{channel.Name}: {(failure is null ? "sent" : $"FAILED. {failure.Reason}")}");

        var failed = failures.Count(failure => failure is not null);
        if (failed > 0)
            throw new IOException($"The test failed for {failed} of {failures.Length}.");
    }
}
