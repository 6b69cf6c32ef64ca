using System.Text.Json;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Adapters.Programs;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Tells the user what the rules made of the programs' answers.</summary>
internal static class ProgramOutput
{
    /// <summary>So that a report says it too.</summary>
    public static Study WithPrograms(this Study study, IReadOnlyList<PolicyProgram> programs) =>
        study with
        {
            Assumptions = [.. study.Assumptions, .. programs.Select(Summary)],
        };

    public static string Summary(PolicyProgram program)
    {
        var counts = program.Counts;
        return $"The program {program.Choice.Name} asked for {counts.StopsAsked} stops in all its answers. "
            + $"The rules trimmed {counts.Trimmed} and dropped {counts.Dropped}.";
    }

    public static void WarnOfCorrections(Terminal terminal, IReadOnlyList<PolicyProgram> programs)
    {
        foreach (var program in programs)
        {
            foreach (var correction in program.Counts.Corrections)
            {
                var warning =
                    $"{program.Choice.Name}: of {program.Counts.StopsAsked} stops, {correction.Trimmed} were trimmed "
                    + $"and {correction.Dropped} dropped because {correction.Explanation}. "
                    + $"The first: {correction.Example}.";
                terminal.Log.Warn(TextTable.Printable(warning));
            }
        }
    }

    public static void WriteJson(Utf8JsonWriter json, IReadOnlyList<PolicyProgram> programs)
    {
        if (programs.Count == 0)
            return;
        json.WriteObjects("programs", programs, program =>
        {
            json.WriteString("policy", program.Choice.Name);
            json.WriteNumber("stopsAsked", program.Counts.StopsAsked);
            json.WriteObjects("corrections", program.Counts.Corrections, correction =>
            {
                json.WriteString("reason", WireName<CorrectionReason>.Of(correction.Reason));
                json.WriteNumber("trimmed", correction.Trimmed);
                json.WriteNumber("dropped", correction.Dropped);
                json.WriteString("example", correction.Example);
            });
        });
    }
}
