using System.CommandLine;
using System.Text;
using System.Text.Json;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Recordings;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Host.Cli;

internal sealed class JournalCommand(Terminal terminal)
{
    private readonly Option<string> data = new("--data")
    {
        Description = "The folder of the journal.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<LocalDate?> from = CommonOptions.Date("--from", "The first day, by the city's clock.");
    private readonly Option<LocalDate?> to = CommonOptions.Date("--to", "The last day.");
    private readonly Option<string?> events = new("--events")
    {
        Description = "Write to this file instead of standard output.",
        HelpName = "FILE",
    };

    public static Command Create(Terminal terminal) =>
        new("journal", "Read what a service has recorded.") { new JournalCommand(terminal).BuildExport() };

    private Command BuildExport()
    {
        var command = new Command("export", "Write each message that took effect as a line of JSON.")
        {
            data,
            from,
            to,
            events,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => Export(parsed, cancellation), cancellation));
        return command;
    }

    private void Export(ParseResult parsed, CancellationToken cancellation)
    {
        var firstDay = parsed.GetValue(from);
        var lastDay = parsed.GetValue(to);
        if (firstDay > lastDay)
            throw new InputException("--from is after --to. Swap them.");

        using var journal = JournalReader.Open("--data", parsed.GetRequiredValue(data));
        if (parsed.GetValue(events) is not { } path)
        {
            WriteMessages(terminal.Out, journal, firstDay, lastDay, cancellation);
            return;
        }

        if (Path.GetFileName(path).StartsWith(Database.FileName, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"--events: {path} is the name of a journal. Name another file, such as events.jsonl."
            );
        }
        OutputFile.Replace("--events", path, file =>
        {
            using var output = new StreamWriter(file, leaveOpen: true);
            WriteMessages(output, journal, firstDay, lastDay, cancellation);
        });
    }

    private static void WriteMessages(
        TextWriter output,
        JournalReader journal,
        LocalDate? firstDay,
        LocalDate? lastDay,
        CancellationToken cancellation
    )
    {
        var topics = new Topics();
        foreach (var (message, _, _) in journal.Applied(cancellation))
        {
            var date = message.At.InZone(journal.Zone).Date;
            if (date < firstDay || date > lastDay)
                continue;
            var topic = JsonSerializer.Serialize(topics.Of(message));
            var payload = Encoding.UTF8.GetString(MessageJson.ToBytes(message, journal.Zone));
            output.Write($"{{\"topic\":{topic},\"payload\":{payload}}}\n");
        }
    }
}
