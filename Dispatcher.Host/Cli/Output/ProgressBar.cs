using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using Spectre.Console;

namespace BikeDispatch.Host.Cli.Output;

internal static class ProgressBar
{
    /// <summary>Runs some work, which calls back after each of its steps, with a bar and the time left if a person is watching.</summary>
    public static T Show<T>(Terminal terminal, string title, long steps, Func<Action, T> work) =>
        terminal.Interactive ? Draw(terminal, title, steps, work) : work(() => { });

    public static IReadOnlyList<Result> Evaluate(
        Terminal terminal,
        string title,
        IReadOnlyList<Trial> trials,
        Evaluation evaluation
    ) =>
        Show(terminal, title, trials.Sum(trial => (long)trial.Scenarios.Count * trial.Scenarios.DaysEach), advance =>
            (evaluation with { DayDone = advance }).Run(trials)
        );

    private static T Draw<T>(Terminal terminal, string title, long steps, Func<Action, T> work) =>
        AnsiConsole
            .Create(
                new AnsiConsoleSettings
                {
                    Out = new AnsiConsoleOutput(terminal.Error),
                    Interactive = InteractionSupport.Yes,
                }
            )
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(title), maxValue: steps);
                return work(() => task.Increment(1));
            });
}
