using BikeDispatch.Host.Commands;

return await CommandLine.RunAsync(args, Terminal.OfConsole(), CancellationToken.None);
