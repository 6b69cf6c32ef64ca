using System.Text;
using System.Text.RegularExpressions;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>A policy's name, and the command that starts its program.</summary>
internal sealed partial record ProgramCommand(string Name, string File, IReadOnlyList<string> Arguments)
{
    private const string Example = "Write it like --program \"mine=python3 my_policy.py\".";

    /// <summary>Reads <c>NAME=COMMAND</c>.</summary>
    public static ProgramCommand Parse(string text)
    {
        var parts = text.Split('=', count: 2, StringSplitOptions.TrimEntries);
        if (parts.Length < 2 || !ValidName().IsMatch(parts[0]))
        {
            throw new InputException(
                $"--program: {Spelling.Quote(text)} does not start with a name and =. "
                    + $"A name has up to 40 letters, digits, - and _. {Example}"
            );
        }
        var words = SplitWords(parts[1]);
        if (words is [] or ["", ..])
            throw new InputException($"--program: {parts[0]} has no command. {Example}");
        return new ProgramCommand(parts[0], words[0], words[1..]);
    }

    /// <summary>Quotes keep spaces within a word. A backslash is plain text, because Windows paths have them.</summary>
    private static List<string> SplitWords(string command)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        var isInWord = false;
        char? openQuote = null;
        foreach (var character in command + ' ')
        {
            if (openQuote is null && char.IsWhiteSpace(character))
            {
                if (isInWord)
                    words.Add(word.ToString());
                word.Clear();
                isInWord = false;
                continue;
            }

            isInWord = true;
            if (character == openQuote)
                openQuote = null;
            else if (openQuote is null && character is '"' or '\'')
                openQuote = character;
            else
                word.Append(character);
        }
        return openQuote is null
            ? words
            : throw new InputException(
                $"--program: {Spelling.Quote(command)} has a {openQuote} with no end. Close it."
            );
    }

    [GeneratedRegex(@"^[\p{L}\p{Nd}_-]{1,40}$")]
    private static partial Regex ValidName();
}
