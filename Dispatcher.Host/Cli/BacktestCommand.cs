using System.CommandLine;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Studies.Backtests;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Cli;

/// <summary>The command <c>study backtest</c>.</summary>
internal sealed class BacktestCommand(Terminal terminal)
{
    private readonly Option<string?> city = new("--city") { Description = "The city's folder.", HelpName = "DIR" };
    private readonly RecordedPeriodOptions recorded = new();
    private readonly Option<string?> policy = new("--policy")
    {
        Description = $"The policy that drives the vans. {PolicyCatalog.Default} by default.",
        HelpName = "P",
    };
    private readonly ProgramOptions programs = new();
    private readonly StreetOption street = new();
    private readonly LearntOption learnt = new();
    private readonly ReportOptions reports = new();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<int?> threads = CommonOptions.Threads();

    public static Command Create(Terminal terminal) => new BacktestCommand(terminal).Build();

    private Command Build()
    {
        var command = new Command(Backtest.Name, "What really happened, beside what the dispatcher would have done.")
        {
            city,
        };
        recorded.AddTo(command);
        command.Add(policy);
        programs.AddTo(command);
        street.AddTo(command);
        learnt.AddTo(command);
        reports.AddTo(command);
        command.Add(json);
        command.Add(threads);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        if (!recorded.HasCounts(parsed))
        {
            throw new InputException(
                "A backtest needs counts, to know what really happened. "
                    + "Give --stock-history FILE|FOLDER, or a service's data folder with --journal DIR."
            );
        }
        var directory = parsed.GetValue(city)
            ?? throw new InputException("A backtest needs --city DIR. `bikedispatch init` makes that folder.");
        using var available = programs.Read(parsed, cancellation);
        var choice = available.ForStudy(parsed.GetValue(policy), PolicyCatalog.Default);
        reports.Check(parsed);

        var folder = CityFolder.Open(directory, terminal.Log);
        var period = recorded.Read(parsed, folder, terminal, cancellation);
        var onStreet = period.Stretches.Select(stretch => street.ApplyTo(stretch.Forecast, parsed));
        var (forecasts, learning) = learnt.ApplyTo([.. onStreet], parsed);
        var evaluation = new Evaluation
        {
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            Cancellation = cancellation,
        };
        var backtest = new BacktestStudy(period.With(forecasts), choice, (title, trials) =>
            ProgressBar.Evaluate(terminal, title, trials, evaluation)
        ).Run(cancellation);
        backtest = backtest with { Study = backtest.Study.WithLearnt(learning).WithPrograms(available.Started) };

        if (parsed.GetValue(json))
        {
            JsonOutput.Print(terminal, writer =>
            {
                BacktestOutput.WriteJson(writer, backtest, choice.Name);
                ProgramOutput.WriteJson(writer, available.Started);
            });
        }
        else
        {
            BacktestOutput.Print(terminal.Out, backtest);
        }
        ProgramOutput.WarnOfCorrections(terminal, available.Started);
        reports.Write(parsed, backtest, terminal);
    }
}
