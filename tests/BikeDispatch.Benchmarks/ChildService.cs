namespace BikeDispatch.Benchmarks;

/// <summary><c>serve</c> in a process of its own, on free loopback ports. Disposing of it kills it.</summary>
internal sealed record ChildService(ChildCommand Process, Uri Address, int BrokerPort, double ReadySeconds)
    : IDisposable
{
    private static readonly TimeSpan HealthTimeout = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan HealthRetryDelay = TimeSpan.FromMilliseconds(10);

    public static async Task<ChildService> StartAsync(string city, string data, params string[] moreOptions)
    {
        var serve = new ChildCommand([
            "serve",
            "--city",
            city,
            "--data",
            data,
            "--port",
            "0",
            "--mqtt-port",
            "0",
            "--log-level",
            "warning",
            .. moreOptions,
        ]);
        // It prints the map's address first, and then the broker's.
        Uri? address = null;
        while (await serve.Output.ReadLineAsync() is { } line)
        {
            var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (words is ["Map", var mapAddress, ..])
                address = new Uri(mapAddress);
            if (words is not ["Broker", var brokerAddress, ..])
                continue;
            await WaitForHealthAsync(new Uri(address!, "healthz"));
            return new ChildService(serve, address!, new Uri(brokerAddress).Port, serve.Seconds);
        }
        throw new InvalidOperationException("serve ended before it was ready.");
    }

    public void Dispose() => Process.Dispose();

    /// <summary>The service prints its address a moment before it has joined its broker.</summary>
    private static async Task WaitForHealthAsync(Uri address)
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var timeout = new CancellationTokenSource(HealthTimeout);
        while (true)
        {
            using var health = await http.GetAsync(address, timeout.Token);
            if (health.IsSuccessStatusCode)
                return;
            await Task.Delay(HealthRetryDelay, timeout.Token);
        }
    }
}
