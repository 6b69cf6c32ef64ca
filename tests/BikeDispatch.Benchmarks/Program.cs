using BikeDispatch;
using BikeDispatch.Benchmarks;

try
{
    return args switch
    {
        ["micro", .. var rest] => MicroBenchmark.Run(rest),
        _ => throw new InputException("Name a benchmark: micro [BenchmarkDotNet options]."),
    };
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
