using BikeDispatch.Host.Cli;

return await CommandLine.RunAsync(args, Terminal.OfConsole(), CancellationToken.None);
