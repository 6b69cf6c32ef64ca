using System.Collections.Concurrent;
using System.Text;
using System.Threading.Channels;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>A command that runs until it is stopped, such as <c>serve</c>.</summary>
internal sealed class RunningCommand : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Lines output = new();
    private readonly Lines errors = new();
    private readonly Task<int> status;

    private RunningCommand(string[] args) =>
        status = Task.Run(async () =>
        {
            var exit = await CommandLine.RunAsync(args, new Terminal(output, errors), stop.Token);
            output.Written.Writer.Complete(
                new InvalidOperationException($"The command ended with status {exit}. {Errors}")
            );
            return exit;
        });

    public HttpClient Http { get; } = new();

    /// <summary>All that it has printed so far.</summary>
    public string Output => string.Join('\n', output.All);

    public string Errors => string.Join('\n', errors.All);

    public string Broker { get; private set; } = "";

    /// <summary>Returns once the service is healthy at the addresses that it printed.</summary>
    public static async Task<RunningCommand> StartAsync(params string[] args)
    {
        var command = new RunningCommand([.. args, "--port", "0", "--tiles", "none"]);
        command.Http.BaseAddress = new Uri(await command.PrintedAsync("Map"));
        command.Broker = await command.PrintedAsync("Broker");
        await Eventually.TrueAsync(async () => (await command.Http.GetAsync("/healthz")).IsSuccessStatusCode);
        return command;
    }

    public static async Task<(int Status, string Out, string Error)> ToEndAsync(params string[] args)
    {
        StringWriter output = new();
        StringWriter errors = new();
        var status = await CommandLine.RunAsync(
            args,
            new Terminal(output, errors),
            TestContext.Current.CancellationToken
        );
        return (status, output.ToString(), errors.ToString());
    }

    public async Task<int> StopAsync()
    {
        await stop.CancelAsync();
        return await status;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Http.Dispose();
        output.Dispose();
        errors.Dispose();
        stop.Dispose();
    }

    private async Task<string> PrintedAsync(string label)
    {
        while (true)
        {
            if (
                (await output.Written.Reader.ReadAsync()).Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    is [var first, var value]
                && first == label
            )
            {
                return value;
            }
        }
    }

    private sealed class Lines : TextWriter
    {
        public Channel<string> Written { get; } = Channel.CreateUnbounded<string>();

        public ConcurrentQueue<string> All { get; } = [];

        public override Encoding Encoding => Encoding.UTF8;

        public override void WriteLine(string? value)
        {
            All.Enqueue(value ?? "");
            Written.Writer.TryWrite(value ?? "");
        }
    }
}
