using System.Collections.Concurrent;
using BikeDispatch.Host.Adapters.Mqtt;

namespace BikeDispatch.Host.Hosting;

/// <summary>What keeps the service from doing its work just now. Each part reports under its own name, and clears it again.</summary>
internal sealed class Health
{
    private readonly ConcurrentDictionary<string, string> problems = new();

    /// <param name="problem">Public, so it must name no path or secret. Null once the part works again.</param>
    public void Report(string part, string? problem)
    {
        if (problem is null)
            problems.TryRemove(part, out _);
        else
            problems[part] = problem;
    }

    public IReadOnlyList<string> Problems(BusConnection bus) =>
        [
            .. bus.Subscribed ? [] : (string[])["The broker is out of reach."],
            .. problems.Values.Order(StringComparer.Ordinal),
        ];

    public IResult Readiness(BusConnection bus) =>
        Problems(bus) is [_, ..] found
            ? Results.Text(string.Join('\n', found), statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Text("ok");
}
