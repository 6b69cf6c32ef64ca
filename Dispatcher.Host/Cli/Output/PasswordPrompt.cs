using Spectre.Console;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>A password is never a flag, which other users and the shell's history would see.</summary>
internal static class PasswordPrompt
{
    public static string Read()
    {
        if (Console.IsInputRedirected)
            return Console.In.ReadLine() ?? "";
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        var password = console.Prompt(new TextPrompt<string>("Password:").Secret(mask: null));
        var repeated = console.Prompt(new TextPrompt<string>("Again:").Secret(mask: null));
        if (password != repeated)
            throw new InputException("The two passwords differ. Nothing was added; try again.");
        return password;
    }
}
