using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using Spectre.Console;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>A bar with the time left, which is drawn only if a person is watching.</summary>
internal static class ProgressBar
{
    /// <param name="work">Calls the action that it is given after each of its steps.</param>
    public static T Show<T>(Terminal terminal, string title, long steps, Func<Action, T> work) =>
        terminal.Interactive ? Draw(terminal, title, steps, work) : work(() => { });

    /// <summary>Runs trials, with a step for each simulated day.</summary>
    public static IReadOnlyList<Result> Evaluate(
        Terminal terminal,
        string title,
        IReadOnlyList<Trial> trials,
        Evaluation evaluation
    )
    {
        var days = trials.Sum(trial => (long)trial.Scenarios.Count * trial.Scenarios.DaysEach);
        return Show(terminal, title, days, stepDone => (evaluation with { DayDone = stepDone }).Run(trials));
    }

    private static T Draw<T>(Terminal terminal, string title, long steps, Func<Action, T> work)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Interactive = InteractionSupport.Yes,
        };
        var progress = AnsiConsole.Create(settings).Progress().AutoClear(enabled: true);
        progress.Columns(
            new TaskDescriptionColumn(),
            new ProgressBarColumn(),
            new PercentageColumn(),
            new RemainingTimeColumn()
        );
        return progress.Start(context =>
        {
            var task = context.AddTask(Markup.Escape(title), maxValue: steps);
            return work(() => task.Increment(1));
        });
    }
}
