using System.CommandLine;
using System.Text;
using System.Text.Json;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Storage.Recordings;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli;

internal static class JournalCommand
{
    public static Command Create(Terminal terminal) =>
        new("journal", "Read what a service has recorded.") { Export(terminal) };

    private static Command Export(Terminal terminal)
    {
        var data = new Option<string>("--data")
        {
            Description = "The folder of the journal.",
            HelpName = "DIR",
            Required = true,
        };
        var from = CommonOptions.Date("--from", "The first day, by the city's clock.");
        var to = CommonOptions.Date("--to", "The last day.");
        var events = new Option<string?>("--events")
        {
            Description = "Write to this file instead of standard output.",
            HelpName = "FILE",
        };
        var command = new Command("export", "Write each message that took effect as a line of JSON.")
        {
            data,
            from,
            to,
            events,
        };
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                    {
                        var first = parsed.GetValue(from);
                        var last = parsed.GetValue(to);
                        var topics = new Topics();
                        if (first > last)
                            throw new InputException("--from is after --to. Swap them.");
                        using var journal = JournalReader.Open("--data", parsed.GetRequiredValue(data));
                        if (parsed.GetValue(events) is not { } path)
                        {
                            Write(terminal.Out);
                        }
                        else if (
                            Path.GetFileName(path)
                                .StartsWith(Storage.Database.FileName, StringComparison.OrdinalIgnoreCase)
                        )
                        {
                            throw new InputException(
                                $"--events: {path} is the name of a journal. Name another file, such as events.jsonl."
                            );
                        }
                        else
                        {
                            OutputFile.Replace("--events", path, file =>
                            {
                                using var text = new StreamWriter(file, leaveOpen: true);
                                Write(text);
                            });
                        }

                        void Write(TextWriter output)
                        {
                            foreach (var (message, _) in journal.Applied(cancellation))
                            {
                                var date = message.At.InZone(journal.Zone).Date;
                                if (date < first || date > last)
                                    continue;
                                var payload = Encoding.UTF8.GetString(MessageJson.ToBytes(message, journal.Zone));
                                output.Write(
                                    $"{{\"topic\":{JsonSerializer.Serialize(topics.Of(message))},\"payload\":{payload}}}\n"
                                );
                            }
                        }
                    },
                    cancellation
                )
        );
        return command;
    }
}
