using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;

return await CommandLine.RunAsync(args, Terminal.OfConsole(), CancellationToken.None);
