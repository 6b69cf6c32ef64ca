using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>Options that mean the same in every command, and options that check their own value.</summary>
internal static class CommonOptions
{
    public const string EncodingFlag = "--encoding";

    public static Option<string?> Encoding() =>
        new(EncodingFlag)
        {
            Description = "For a table that is not UTF-8, such as cp949 or big5. By default, the country's code page.",
            HelpName = "NAME",
        };

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document instead of text." };

    public static Option<long> Seed() =>
        new("--seed")
        {
            Description = "The same seed gives the same result.",
            HelpName = "S",
            DefaultValueFactory = _ => 1,
        };

    public static Option<int?> Threads() =>
        Whole(
            "--threads",
            "How many cores to use. All by default; the figures do not depend on it.",
            least: 1,
            most: 1024
        );

    /// <summary>One of a few words, in any case.</summary>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct, Enum
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        var option = new Option<T?>(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = Parse,
        };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;

        T? Parse(ArgumentResult result)
        {
            var text = result.Tokens[0].Value;
            foreach (var (word, value) in choices)
            {
                if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
                    return value;
            }
            result.AddError($"{name}: \"{text}\" is not one of {string.Join(", ", words)}.");
            return null;
        }
    }

    public static Option<LocalDate?> Date(string name, string description)
    {
        return new Option<LocalDate?>(name)
        {
            Description = description,
            HelpName = "YYYY-MM-DD",
            CustomParser = Parse,
        };

        LocalDate? Parse(ArgumentResult result)
        {
            var text = result.Tokens[0].Value;
            var date = LocalDatePattern.Iso.Parse(text);
            if (date.Success && date.Value.Year is > 1900 and < 3000)
                return date.Value;
            result.AddError($"{name}: \"{text}\" is not a date. Write it like 2025-05-14.");
            return null;
        }
    }

    /// <summary>A whole number within limits.</summary>
    public static Option<int?> Whole(string name, string description, int least, int most)
    {
        return new Option<int?>(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = Parse,
        };

        int? Parse(ArgumentResult result)
        {
            var text = result.Tokens[0].Value;
            if (int.TryParse(text, out var value) && value >= least && value <= most)
                return value;
            result.AddError($"{name}: \"{text}\" is not a whole number from {least} to {most}.");
            return null;
        }
    }

    /// <summary>A number within limits, which may have decimals.</summary>
    public static Option<double?> Number(string name, string description, int least, int most) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result => ParseNumber(name, result.Tokens[0].Value, least, most, result),
        };

    /// <summary>Numbers within limits, with commas or spaces between them.</summary>
    public static Option<double[]> Numbers(string name, string description, int least, int most)
    {
        return new Option<double[]>(name)
        {
            Description = description,
            HelpName = "N,N",
            AllowMultipleArgumentsPerToken = true,
            CustomParser = Parse,
        };

        double[] Parse(ArgumentResult result)
        {
            var texts = result.Tokens.SelectMany(token => token.Value.Split(','));
            return [.. texts.Select(text => ParseNumber(name, text, least, most, result)).OfType<double>()];
        }
    }

    /// <summary>Reads a time of day, up to 24:00, as minutes after midnight.</summary>
    public static int ParseMinuteOfDay(string optionName, string text)
    {
        var trimmed = text.Trim();
        if (trimmed == "24:00")
            return NodaConstants.MinutesPerDay;
        if (!TimeOnly.TryParseExact(trimmed, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            throw new InputException($"{optionName}: \"{text}\" is not a time of day. Write it like 07:30.");
        return time.Hour * NodaConstants.MinutesPerHour + time.Minute;
    }

    /// <summary>A comma is refused, because "7,5" would otherwise be read as 75.</summary>
    private static double? ParseNumber(string name, string text, int least, int most, ArgumentResult result)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (isNumber && value >= least && value <= most)
            return value;
        result.AddError($"{name}: \"{text}\" is not a number from {least} to {most}.");
        return null;
    }
}
