using System.Text.RegularExpressions;

namespace BikeDispatch.Host.CityData;

/// <summary>A code and a name in one text: <c>0001 Elm</c>, <c>101. Elm</c> or <c>Elm (0001)</c>.</summary>
internal sealed partial record StationLabel(string Code, string Name)
{
    private const int LongestText = 200;

    /// <summary>The ways to split the text. A name may have a number of its own, so there can be two.</summary>
    public static IEnumerable<StationLabel> In(string text)
    {
        if (text.Length > LongestText)
            return [];
        Match[] matches = [CodeFirst().Match(text), CodeLast().Match(text)];
        return matches
            .Where(match => match.Success)
            .Select(match => new StationLabel(match.Groups["code"].Value, match.Groups["name"].Value));
    }

    [GeneratedRegex(@"^[#(\[]?(?<code>[A-Za-z]*-?[0-9]+(?:\.[0-9]+)?[A-Za-z]?)[-–\s.:_|/)\]]+(?<name>.*\p{L}.*)$")]
    private static partial Regex CodeFirst();

    [GeneratedRegex(@"^(?<name>.*?\p{L}.*?)[-–\s:_|/#(\[]+(?<code>[A-Za-z]*[0-9]+(?:\.[0-9]+)?)[)\]]?$")]
    private static partial Regex CodeLast();
}
