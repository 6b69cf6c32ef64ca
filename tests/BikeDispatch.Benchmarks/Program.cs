using BikeDispatch;
using BikeDispatch.Benchmarks;

try
{
    return args switch
    {
        ["fit", .. var rest] => await FitBenchmark.RunAsync(rest),
        ["counts", .. var rest] => await CountsBenchmark.RunAsync(rest),
        ["load"] => await LoadBenchmark.RunAsync(),
        ["season", .. var rest] => await SeasonBenchmark.RunAsync(rest),
        ["micro", .. var rest] => MicroBenchmark.Run(rest),
        ["scale", var policy, .. var sizes] => await ScaleBenchmark.RunAsync(policy, sizes),
        ["validate", .. var rest] => ValidateBenchmark.Run(rest),
        ["sampling", var city, var runs, .. var trips] => SamplingBenchmark.Run(city, runs, trips.FirstOrDefault()),
        _ => throw new InputException(
            "Name a benchmark: validate CITY... [--street] [--fleet=FACTOR] [Constant=VALUE...], "
                + "sampling CITY RUNS [TRIPS], fit [TRIPS [STATIONS]], counts [STATIONS], load, "
                + "season [STATIONS], micro [BenchmarkDotNet options], scale POLICY [STATIONS...]."
        ),
    };
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
