using System.CommandLine;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Storage;

namespace BikeDispatch.Host.Cli;

internal static class BackupCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = LiveOptions.DataFolder();
        var file = new Argument<string>("FILE") { Description = "The copy to write. It must not exist yet." };
        var command = new Command("backup", "Copy the journal to one file, even while the service runs.")
        {
            data,
            file,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            Backup.Write(parsed.GetRequiredValue(data), path);
            terminal.Out.WriteLine(
                $"Wrote {path}. To restore it, copy it into an empty data folder as {Database.FileName}."
            );
        });
        return command;
    }
}
