using System.CommandLine;
using System.Text;
using BikeDispatch.Host.Cli.Help;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>Makes docs/commands.md from the commands' own help.</summary>
internal static class CommandReference
{
    private const string Introduction =
        "# Commands\n\n"
        + "This page is made from the program's own help. "
        + "Results go to standard output, and progress and warnings to standard error.\n"
        + "The exit status is 0 when done, 2 for bad input or usage, and 1 for anything else. "
        + "`--version` prints the version.\n";

    public static string Render(IEnumerable<Command> commands) =>
        Introduction + string.Concat(commands.Select(Section));

    private static string Section(Command command)
    {
        string[] usage = [Examples.FullNameOf(command), .. command.Arguments.Select(argument => argument.Name)];
        var examples = Examples.Of(command).Select(example => $"bikedispatch {example}\n");
        var section = new StringBuilder();
        section.Append($"\n## `{string.Join(" ", usage)}`\n\n{command.Description}\n\n");
        section.Append($"```sh\n{string.Concat(examples)}```\n");
        if (command.Options.Count > 0)
            section.Append($"\n| option | meaning |\n| --- | --- |\n{string.Concat(command.Options.Select(Row))}");
        return section.ToString();
    }

    private static string Row(Option option)
    {
        var usage = $"{option.Name} {option.HelpName}".TrimEnd();
        var meaning = option.Description ?? "";
        if (option.HasDefaultValue && option.ValueType != typeof(bool))
            meaning += $" Default: `{option.GetDefaultValue()}`.";
        return $"| `{EscapeBars(usage)}` | {EscapeBars(meaning)} |\n";
    }

    private static string EscapeBars(string text) => text.Replace("|", "\\|");
}
