using System.CommandLine;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage.Backups;
using NodaTime.Text;

namespace BikeDispatch.Host.Cli;

internal static class RestoreCommand
{
    private static readonly InstantPattern Time = InstantPattern.CreateWithInvariantCulture("uuuu-MM-dd HH:mm 'UTC'");

    public static Command Create(Terminal terminal)
    {
        var data = LiveOptions.DataFolder();
        var city = new Option<string?>("--city")
        {
            Description = "Put the backup's city in this folder. Without it, only the data folder is written.",
            HelpName = "DIR",
        };
        var file = new Argument<string>("FILE") { Description = "The backup, from this release or an older one." };
        var command = new Command("restore", "Put a backup into a data folder, and keep what it replaces.")
        {
            data,
            city,
            file,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var folder = parsed.GetRequiredValue(data);
            if (parsed.GetValue(city) is "")
                throw new InputException("--city is empty. Name a folder, or leave the option out.");
            var report = Restore.Run(path, folder, parsed.GetValue(city), TimeProvider.System.GetInstant());
            terminal.Out.WriteLine($"Restored {path} into {folder}.");
            Print(report, terminal);
        });
        return command;
    }

    private static void Print(RestoreReport report, Terminal terminal)
    {
        if (report.LastMessage is { } last)
            terminal.Out.WriteLine($"Its last message arrived at {Time.Format(last)}.");
        if (report.City is not null)
            terminal.Out.WriteLine($"Its city is in {report.City}.");
        if (report.Replaced is not null)
            terminal.Out.WriteLine($"What it replaced is in {report.Replaced}. Delete that once all is well.");

        if (!report.HasFiles)
        {
            terminal.Log.Warn(
                "This backup is from an older release, and holds only the journal. "
                    + "The logins, the city and the learnt model stay as they are."
            );
            return;
        }

        terminal.Out.WriteLine("Logins and links are those of the backup. Revoke again any that you revoked since.");
        if (report.City is null)
            terminal.Log.Warn("This backup holds no city.");
        if (report.UntouchedCity is { } original)
        {
            terminal.Log.Warn(
                $"The city came from {original}, which is missing or differs now, and was not changed. "
                    + $"Serve with --city {report.City}, or restore again with --city {original}."
            );
        }
    }
}
