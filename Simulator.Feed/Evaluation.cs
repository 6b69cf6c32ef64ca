using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Messages;
using BikeDispatch.Policies;

namespace BikeDispatch.Feed;

/// <summary>A city and a policy, to be tried on some scenarios.</summary>
internal sealed record Trial(string Name, Forecast Forecast, PolicyFactory Policy, ScenarioSet Scenarios);

/// <summary>Runs trials in process. The figures are the same on any number of threads.</summary>
internal sealed record Evaluation
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called after each simulated day, from any thread.</summary>
    public Action? DayDone { get; init; }

    /// <summary>Sees every message. The scenarios then run one after another, so that the record is in order.</summary>
    public Action<Message>? Record { get; init; }

    public CancellationToken Cancellation { get; init; }

    public Result Run(Trial trial) => Run([trial])[0];

    public IReadOnlyList<Result> Run(IReadOnlyList<Trial> trials)
    {
        var runs = trials.Select(trial => new RunFigures[trial.Scenarios.Count]).ToArray();
        var jobs = trials.SelectMany((trial, index) => JobsOf(index, trial.Scenarios.Count));

        // Scenarios differ much in how long they take, so each thread takes one at a time.
        var oneAtATime = Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Record is null ? Threads : 1,
            CancellationToken = Cancellation,
        };
        try
        {
            Parallel.ForEach(oneAtATime, options, job =>
                runs[job.Trial][job.Scenario] = Simulate(trials[job.Trial], job.Scenario)
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
        return [.. trials.Select((trial, index) => new Result(trial.Name, runs[index]))];
    }

    private static IEnumerable<(int Trial, int Scenario)> JobsOf(int trial, int scenarioCount) =>
        Enumerable.Range(0, scenarioCount).Select(scenario => (trial, scenario));

    private RunFigures Simulate(Trial trial, int scenario)
    {
        var policy = trial.Policy();
        // A policy that is another program holds a process until the scenario ends.
        using var resources = policy as IDisposable;
        IDispatcherLink link = new InProcessLink(new Dispatcher(trial.Forecast, policy));
        if (Record is not null)
            link = new RecordingLink(link, Record);
        return new World(trial.Forecast.City, trial.Scenarios.Make(scenario), link).Run(DayDone, Cancellation);
    }
}
