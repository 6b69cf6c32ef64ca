using System.CommandLine;
using System.Text;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Backtests;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Reports.Studies;

namespace BikeDispatch.Host.Cli;

/// <summary>The files that a study can be written to.</summary>
internal sealed class ReportOptions
{
    private readonly Option<string?> report = new("--report")
    {
        Description = "Write a page that works offline and prints well.",
        HelpName = "FILE.html",
    };
    private readonly Option<string?> csv = new("--csv")
    {
        Description = "Write the numbers for a spreadsheet. Advice by station goes in a file beside it.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(report);
        command.Add(csv);
    }

    public bool WritesPage(ParseResult parsed) => parsed.GetValue(report) is not null;

    /// <summary>Refuses a path that cannot be written before a long run starts, not after it.</summary>
    public void Check(ParseResult parsed)
    {
        var reportPath = parsed.GetValue(report);
        var csvPath = parsed.GetValue(csv);
        CheckPath(report, reportPath);
        CheckPath(csv, csvPath);
        if (reportPath is not null && csvPath is not null && Path.GetFullPath(reportPath) == Path.GetFullPath(csvPath))
            throw new InputException($"--report and --csv both name \"{reportPath}\". Give each its own file.");
    }

    public void Write(ParseResult parsed, Study study, Terminal terminal) =>
        Write(parsed, study, terminal, () => StudyPage.Render(study), () => StudyCsv.Variants(study));

    public void Write(ParseResult parsed, Backtest backtest, Terminal terminal) =>
        Write(
            parsed,
            backtest.Study,
            terminal,
            () => BacktestPage.Render(backtest),
            () => BacktestTables.Csv(backtest)
        );

    private void Write(ParseResult parsed, Study study, Terminal terminal, Func<string> page, Func<string> mainTable)
    {
        if (parsed.GetValue(report) is { } reportPath)
            Save(report, reportPath, page());
        if (parsed.GetValue(csv) is not { } csvPath)
            return;

        Save(csv, csvPath, mainTable());
        var withoutExtension = Path.ChangeExtension(csvPath, extension: null);
        foreach (var advice in study.Advice)
            Save(csv, $"{withoutExtension}-{advice.Key}.csv", StudyCsv.Of(advice));
        if (study.HasServiceRules)
        {
            Save(csv, $"{withoutExtension}-rules.csv", StudyCsv.FinesByRule(study));
            Save(csv, $"{withoutExtension}-clusters.csv", StudyCsv.FinesByCluster(study));
        }

        void Save(Option option, string path, string text)
        {
            OutputFile.Replace(option.Name, path, file => file.Write(Encoding.UTF8.GetBytes(text)));
            terminal.Error.WriteLine($"Wrote {path}.");
        }
    }

    private static void CheckPath(Option option, string? path)
    {
        if (path is not null && !IsFileInExistingFolder(path))
            throw new InputException($"{option.Name}: cannot write \"{path}\". Name a file in a folder that exists.");
    }

    private static bool IsFileInExistingFolder(string path) =>
        path.Length > 0 && !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)));
}
