using System.CommandLine;

namespace BikeDispatch.Host.Cli;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document instead of text." };

    public static Option<long> Seed() =>
        new("--seed")
        {
            Description = "The same seed gives the same result.",
            HelpName = "S",
            DefaultValueFactory = _ => 1,
        };

    public static Option<int?> Threads() =>
        Whole("--threads", "How many cores to use. All by default; the figures do not depend on it.", 1, 1024);

    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct, Enum
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        var option = new Option<T?>(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (
                    Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
                    is >= 0
                        and var found
                )
                {
                    return choices[found].Value;
                }

                result.AddError($"{name}: \"{text}\" is not one of {string.Join(", ", words)}.");
                return null;
            },
        };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;
    }

    public static Option<NodaTime.LocalDate?> Date(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "YYYY-MM-DD",
            CustomParser = result =>
            {
                if (
                    NodaTime.Text.LocalDatePattern.Iso.Parse(result.Tokens[0].Value) is
                    { Success: true, Value.Year: > 1900 and < 3000 } date
                )
                {
                    return date.Value;
                }

                result.AddError($"{name}: \"{result.Tokens[0].Value}\" is not a date. Write it like 2025-05-14.");
                return null;
            },
        };

    public static Option<int?> Whole(string name, string description, int least, int most) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (int.TryParse(text, out var value) && value >= least && value <= most)
                    return value;
                result.AddError($"{name}: \"{text}\" is not a whole number from {least} to {most}.");
                return null;
            },
        };
}
