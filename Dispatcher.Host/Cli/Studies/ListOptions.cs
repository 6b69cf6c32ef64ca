using System.CommandLine;
using System.Globalization;

namespace BikeDispatch.Host.Cli.Studies;

internal static class ListOptions
{
    /// <summary>Numbers with commas or spaces between them.</summary>
    public static Option<double[]> Numbers(string name, string description, int least, int most) =>
        new(name)
        {
            Description = description,
            HelpName = "N,N",
            AllowMultipleArgumentsPerToken = true,
            CustomParser = result =>
                [
                    .. result
                        .Tokens.SelectMany(token => token.Value.Split(','))
                        .Select(text =>
                        {
                            if (
                                !double.TryParse(text, CultureInfo.InvariantCulture, out var value)
                                || !(value >= least && value <= most)
                            )
                            {
                                result.AddError($"{name}: \"{text}\" is not a number from {least} to {most}.");
                            }
                            return value;
                        }),
                ],
        };

    /// <summary>A time of day in minutes, up to 24:00.</summary>
    public static int Minute(string option, string text) =>
        text.Trim() == "24:00" ? 24 * 60
        : TimeOnly.TryParseExact(text.Trim(), "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time.Hour * 60 + time.Minute
        : throw new InputException($"{option}: \"{text}\" is not a time of day. Write it like 07:30.");
}
