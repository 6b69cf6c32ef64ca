using System.CommandLine;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Host.Cli.Help;

/// <summary>
/// Prints a script for tab completion. It only passes the line to the program's own parser, so it stays up to date.
/// </summary>
internal static class CompletionCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _bikedispatch() {
              local line=${COMP_LINE:0:COMP_POINT} word=${COMP_WORDS[COMP_CWORD]} IFS=$'\n'
              line=${line#* }
              COMPREPLY=($(compgen -W "$(bikedispatch "[suggest:${#line}]" "$line" 2>/dev/null)" -- "$word"))
              # After an option with no fixed choices, fall back to file names.
              [[ $word != -* && ${COMP_WORDS[COMP_CWORD-1]} == --* && ${COMPREPLY[0]} == -* ]] && COMPREPLY=()
              return 0
            }
            complete -o default -F _bikedispatch bikedispatch
            """,
        ["zsh"] = """
            _bikedispatch() {
              local line="${words[2,CURRENT]}"
              compadd -- ${(f)"$(bikedispatch "[suggest:${#line}]" "$line" 2>/dev/null)"}
              _files
            }
            compdef _bikedispatch bikedispatch
            """,
        ["fish"] = """
            function __bikedispatch
                set -l line (string replace -r '^\S+\s*' '' -- (commandline -cp))
                bikedispatch "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null
            end
            complete -c bikedispatch -a '(__bikedispatch)'
            """,
    };

    public static Command Create(Terminal terminal)
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell." };
        shell.AcceptOnlyFromAmong([.. Scripts.Keys]);
        var command = new Command(
            "completion",
            "Print a script for tab completion. Load it with: source <(bikedispatch completion bash)"
        )
        {
            shell,
        };
        command.SetAction(parsed => terminal.Out.WriteLine(Scripts[parsed.GetRequiredValue(shell)]));
        return command;
    }
}
