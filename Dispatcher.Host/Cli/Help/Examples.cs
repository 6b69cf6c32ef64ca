using System.CommandLine;

namespace BikeDispatch.Host.Cli.Help;

/// <summary>The examples that the help and the command reference show.</summary>
internal static class Examples
{
    public static readonly IReadOnlyList<string> All =
    [
        "demo",
        "init my-city --gbfs https://example.org/gbfs.json",
        "init my-city --stations stations.xlsx --time-zone Europe/Rome",
        "fit --city my-city --trips 2025-04.zip 2025-05.zip --weather weather.csv",
        "fit --city my-city --journal /var/lib/bikedispatch",
        "fit --inspect --trips export.csv --time-zone Europe/Rome --country IT",
        "evaluate --city my-city --policy greedy,lookahead --report policies.html",
        "evaluate --policy greedy,mine --program \"mine=python3 my_policy.py\"",
        "evaluate --city my-city --trips last-week.csv --json",
        "evaluate --city my-city --journal /var/lib/bikedispatch --date 2025-05-14",
        "evaluate --city my-city --street --learnt /var/lib/bikedispatch",
        "study backtest --city my-city --stock-history counts.csv --report backtest.html",
        "study roster --city my-city --earliest 06:00 --latest 23:00 --report roster.html",
        "study roster --city my-city --stock-history counts.csv --from 2025-05-05 --to 2025-06-01",
        "study fleet --city my-city --van-hour-cost 45 --report fleet.html",
        "study shifts --city my-city --shifts back-to-back --csv shifts.csv",
        "study van-capacity --city my-city --sizes 7,14,20",
        "study stands --city my-city --moves 30",
        "study bikes --city my-city --day saturday",
        "study tuning --max-vans 3",
        "serve --gbfs https://example.org/gbfs.json",
        "serve --city my-city --data /var/lib/bikedispatch",
        "serve --city my-city --gbfs https://example.org/gbfs.json",
        "serve --settings settings.json",
        "backup --data /var/lib/bikedispatch monday.db",
        "restore --data /var/lib/bikedispatch --city /etc/bikedispatch/city monday.db",
        "access add dispatcher --data /var/lib/bikedispatch",
        "access add prometheus --role monitor",
        "access link --van van-1 --public-url https://dispatch.example.org",
        "access list",
        "access revoke prometheus",
        "notify test --settings settings.json",
        "replay --city my-city --broker mqtt://127.0.0.1:1883 --scenarios 2",
        "journal export --data /var/lib/bikedispatch --from 2025-05-14 --to 2025-05-14",
        "generate big-city --stations 2200 --vans 30",
        "completion bash",
    ];

    /// <summary>A command's own examples; for the whole program, the first of each command.</summary>
    public static IEnumerable<string> Of(Command command)
    {
        if (command is RootCommand)
            return All.DistinctBy(example => example.Split(' ')[0]);
        var name = FullNameOf(command);
        return All.Where(example => example == name || example.StartsWith($"{name} ", StringComparison.Ordinal));
    }

    /// <summary>Such as <c>study roster</c>. Empty for the whole program.</summary>
    public static string FullNameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullNameOf(parent)} {command.Name}".TrimStart() : "";
}
