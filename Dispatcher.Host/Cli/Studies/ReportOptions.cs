using System.CommandLine;
using System.Text;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Reports.Studies;

namespace BikeDispatch.Host.Cli.Studies;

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

    /// <summary>Refuses a place that cannot be written now, not after a long run.</summary>
    public void Check(ParseResult parsed)
    {
        foreach (var option in (Option<string?>[])[report, csv])
        {
            if (
                parsed.GetValue(option) is { } path
                && (
                    Directory.Exists(path)
                    || path.Length == 0
                    || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
                )
            )
            {
                throw new InputException(
                    $"{option.Name}: cannot write \"{path}\". Name a file in a folder that exists."
                );
            }
        }
        if (
            parsed.GetValue(report) is { } page
            && parsed.GetValue(csv) is { } table
            && Path.GetFullPath(page) == Path.GetFullPath(table)
        )
        {
            throw new InputException($"--report and --csv both name \"{page}\". Give each its own file.");
        }
    }

    public void Write(ParseResult parsed, Study study, Terminal terminal)
    {
        if (parsed.GetValue(report) is { } page)
            Save(report, page, StudyPage.Render(study));
        if (parsed.GetValue(csv) is not { } table)
            return;
        Save(csv, table, StudyCsv.Variants(study));
        foreach (var listing in study.Listings)
            Save(csv, $"{Path.ChangeExtension(table, null)}-{listing.Key}.csv", StudyCsv.Of(listing));

        void Save(Option option, string path, string text)
        {
            OutputFile.Replace(option.Name, path, file => file.Write(Encoding.UTF8.GetBytes(text)));
            terminal.Error.WriteLine($"Wrote {path}.");
        }
    }
}
