using System.CommandLine;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Cli;

/// <summary>
/// Lets every option of a command come from the environment or a file too. They are turned into flags and parsed with the rest, so
/// each is checked in one way wherever it was set. A flag beats the environment, which beats the file.
/// </summary>
internal static class Settings
{
    private const string OptionName = "--settings";
    private const string Prefix = "BIKEDISPATCH_";

    public static Option<string?> Option() =>
        new(OptionName)
        {
            Description =
                $"A JSON file of these options, with keys like mqttPort. They may also be set as {Prefix}MQTT_PORT and so on.",
            HelpName = "FILE",
        };

    /// <returns>The flags to add, and where each came from. None for a command that takes no settings.</returns>
    public static List<(string[] Args, string Source)> Missing(ParseResult parsed, Func<string, string?> environment)
    {
        var options = parsed.CommandResult.Command.Options;
        if (options.FirstOrDefault(option => option.Name == OptionName) is not Option<string?> fileOption)
            return [];

        var path = parsed.GetResult(fileOption)?.Tokens is [var given]
            ? given.Value
            : environment(VariableOf(fileOption));
        // A setting that is silently ignored could leave a service open, so here any unknown key is an error.
        var file = string.IsNullOrEmpty(path)
            ? null
            : JsonFile
                .Read(InputFile.At(path), NullLogger.Instance)
                .WithOnlyKeys([.. options.Except([fileOption]).Select(KeyOf)]);
        var missing = new List<(string[], string)>();
        foreach (
            var option in options
                .Except([fileOption])
                .Where(option => parsed.GetResult(option) is null or { Implicit: true })
        )
        {
            if (environment(VariableOf(option)) is { Length: > 0 } value)
                missing.Add(([$"{option.Name}={value}"], $"{option.Name} is set by {VariableOf(option)}"));
            else if (file?.Optional(KeyOf(option)) is { } field)
                missing.Add((ArgsOf(option, field), $"{option.Name} is set in {path} line {field.Line}"));
        }
        return missing;
    }

    private static string[] ArgsOf(Option option, JsonField field) =>
        option.ValueType == typeof(bool) ? [$"{option.Name}={field.Flag()}"]
        : field.IsList ? [.. field.Children.SelectMany(item => ArgsOf(option, item))]
        : [$"{option.Name}={field.Text()}"];

    private static string VariableOf(Option option) => Prefix + option.Name[2..].Replace('-', '_').ToUpperInvariant();

    private static string KeyOf(Option option) =>
        string.Concat(
            option
                .Name[2..]
                .Split('-')
                .Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..])
        );
}
