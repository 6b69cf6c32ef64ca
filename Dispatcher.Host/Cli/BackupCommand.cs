using System.CommandLine;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;

namespace BikeDispatch.Host.Cli;

internal static class BackupCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = LiveOptions.DataFolder();
        var city = new Option<string?>("--city")
        {
            Description = "The city's folder. By default, the one that the service last used.",
            HelpName = "DIR",
        };
        var file = new Argument<string>("FILE") { Description = "The copy to write. It must not exist yet." };
        var command = new Command(
            "backup",
            "Copy the journal, logins, city and learnt model to one file, even while the service runs."
        )
        {
            data,
            city,
            file,
        };
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(data), parsed.GetValue(city), parsed.GetRequiredValue(file), terminal)
        );
        return command;
    }

    private static void Run(string dataFolder, string? cityFolder, string path, Terminal terminal)
    {
        if (cityFolder is not null && CityFiles.In(cityFolder).Count == 0)
            throw new InputException($"--city {cityFolder}: there is no city here. Name the folder that serve uses.");
        RefuseUnsoundJournal(dataFolder);

        var report = Backup.Write(dataFolder, path, cityFolder);
        foreach (var warning in report.Warnings)
            terminal.Log.Warn(warning);
        if (report.City is null)
            terminal.Log.Warn("To include the city, name its folder with --city.");
        var withCity = report.City is null ? "" : $", with the city in {report.City}";
        terminal.Out.WriteLine($"Wrote {path}{withCity}. To restore it, use `bikedispatch restore`.");
    }

    private static void RefuseUnsoundJournal(string dataFolder)
    {
        var journal = JournalFile.PathIn(dataFolder);
        if (!File.Exists(journal))
            return;
        JournalFile.RefuseIfLost(dataFolder);
        if (JournalFile.HasForeignLog(journal))
        {
            throw new InputException(
                $"{journal} is itself a backup, beside the write-ahead log of another journal. Start the service first."
            );
        }
    }
}
