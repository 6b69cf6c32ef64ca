using System.Collections.Concurrent;
using System.Diagnostics;
using BikeDispatch.Feed.Links;

namespace BikeDispatch.Tests.Host.Runtime.Kills;

/// <summary><c>serve</c> as a child process. Disposing of it sends SIGKILL.</summary>
internal sealed class ServiceProcess(Process process) : IDisposable
{
    private readonly ConcurrentQueue<string?> log = new();

    public MqttAddress Broker { get; private set; } = null!;

    /// <summary>Of its web server, with a slash at the end.</summary>
    public string Address { get; private set; } = "";

    public string Log => string.Join('\n', log);

    public static async Task<ServiceProcess> StartAsync(
        string city,
        string data,
        MqttAddress? broker,
        params string[] flags
    )
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "bikedispatch.dll"),
            "serve",
            "--city",
            city,
            "--data",
            data,
            "--clock",
            "events",
            "--port",
            "0",
            "--tiles",
            "none",
            .. broker is null ? ["--mqtt-port", "0"] : (string[])["--broker", $"{broker}"],
            .. flags,
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // It lives for a second, so optimising its code would be wasted.
        start.Environment["DOTNET_TC_CallCounting"] = "0";
        var process = Process.Start(start)!;
        var service = new ServiceProcess(process);
        try
        {
            process.ErrorDataReceived += (_, line) => service.log.Enqueue(line.Data);
            process.BeginErrorReadLine();
            while (await process.StandardOutput.ReadLineAsync().WaitAsync(RunningService.Patience) is { } line)
            {
                var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                if (words is ["Map", var page])
                    service.Address = page;
                if (words is not ["Broker", var address, ..])
                    continue;
                service.Broker = broker ?? MqttAddress.Parse(address);
                return service;
            }
            await process.WaitForExitAsync();
            throw new InvalidOperationException($"The service did not start:\n{string.Join('\n', service.log)}");
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    public void AssertAlive() =>
        Assert.False(process.HasExited, $"The service ended by itself:\n{string.Join('\n', log)}");

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
    }
}
