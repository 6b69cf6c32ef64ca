using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Host.Adapters.Programs.Protocol;
using BikeDispatch.Policies;

namespace BikeDispatch.Host.Adapters.Programs;

/// <summary>One process of a policy's program, and what it has been told so far.</summary>
internal sealed class ProgramConnection : IDisposable
{
    private readonly string policyName;
    private readonly ProgramProcess process;
    private City? sentCity;
    private Outlook? sentOutlook;
    private DecideLines? decisions;

    /// <param name="when">For an error: how far the simulation is.</param>
    public ProgramConnection(ProgramCommand command, ProgramSettings settings, string when)
    {
        policyName = command.Name;
        try
        {
            process = new ProgramProcess(command, settings);
        }
        catch (ProgramFault fault)
        {
            throw ErrorOf(fault, when, errorLines: []);
        }
        process.Send(Lines.Hello);
        Greeting = KillOnError(() => Greeting.Read(process.Receive()), () => when);
    }

    public Greeting Greeting { get; }

    /// <summary>Whether it may serve another scenario.</summary>
    public bool IsReusable => Greeting.IsReusable && !HasFailed;

    private bool HasFailed { get; set; }

    public static string When(Epoch epoch) =>
        $"at {epoch.City.Calendar.LocalTimeOf(epoch.Now):uuuu-MM-dd HH:mm:ss}, simulated time";

    public void StartScenario(City city)
    {
        if (city != sentCity)
        {
            process.Send(CityLine.Of(city));
            sentCity = city;
            sentOutlook = null;
        }
        process.Send(Lines.Start);
        decisions = new DecideLines(city);
    }

    /// <exception cref="InputException">The program failed, and has been ended.</exception>
    public List<AskedRoute> Ask(Epoch epoch)
    {
        if (epoch.Outlook != sentOutlook)
        {
            process.Send(DayLine.Of(epoch.City, epoch.Outlook, Greeting.WantsForecast));
            sentOutlook = epoch.Outlook;
        }
        process.Send(decisions!.Next(epoch));
        return KillOnError(
            () => new AnswerReader(epoch.City).Read(process.Receive(), decisions.LastId),
            () => When(epoch)
        );
    }

    public void Dispose() => process.Dispose();

    private T KillOnError<T>(Func<T> receive, Func<string> when)
    {
        try
        {
            return receive();
        }
        catch (Exception error)
        {
            HasFailed = true;
            process.Kill();
            if (error is ProgramFault fault)
                throw ErrorOf(fault, when(), process.LastErrorLines);
            throw;
        }
    }

    /// <summary>Not a <see cref="PolicyFailedException"/>, on which the planner would go on with greedy.</summary>
    private InputException ErrorOf(ProgramFault fault, string when, IReadOnlyList<string> errorLines)
    {
        List<string> lines = [$"The policy {policyName} failed {when}. {fault.Message}"];
        if (errorLines.Count > 0)
            lines.AddRange(["The end of its standard error:", .. errorLines.Select(line => $"  {line}")]);
        return new InputException(string.Join(Environment.NewLine, lines), fault);
    }
}
