using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using BikeDispatch.Feed.Links;

namespace BikeDispatch.Tests.Host;

/// <summary>A Mosquitto of the test's own, on a free loopback port.</summary>
internal sealed class Mosquitto(Process process, MqttAddress address, string settings) : IDisposable
{
    private static readonly string[] UsualFolders = ["/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin"];

    public MqttAddress Address => address;

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static async Task<Mosquitto> StartAsync(int? port = null, Func<int, string>? settingsForPort = null)
    {
        var address = new MqttAddress("127.0.0.1", port ?? FreePort());
        var settings = Path.GetTempFileName();
        await File.WriteAllTextAsync(settings, settingsForPort?.Invoke(address.Port) ?? OpenSettings(address));
        var process = Process.Start(new ProcessStartInfo(Find(), ["-c", settings]) { RedirectStandardError = true })!;
        var broker = new Mosquitto(process, address, settings);
        var log = "";
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (line.EndsWith(" running", StringComparison.Ordinal))
                return broker;
            log += $"{line}\n";
        }
        broker.Dispose();
        throw new InvalidOperationException($"Mosquitto did not start:\n{log}");
    }

    /// <summary>Has it read its files again. Its clients stay connected.</summary>
    public async Task ReloadAsync()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -HUP {process.Id}"]);
        await signal.WaitForExitAsync();
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        File.Delete(settings);
    }

    private static string OpenSettings(MqttAddress address) =>
        $"""
            listener {address.Port} {address.Host}
            allow_anonymous true
            set_tcp_nodelay true
            connection_messages false

            """;

    private static string Find() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(UsualFolders)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "mosquitto.exe" : "mosquitto"))
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException(
            "Mosquitto is not installed. On Debian or Ubuntu: apt-get install mosquitto"
        );
}
