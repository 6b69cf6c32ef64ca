using System.CommandLine;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Cli;

/// <summary>
/// Lets every option of a command come from the environment or a file too. Such settings are turned into flags and
/// parsed with the rest, so each is checked in one way wherever it was set. A flag beats the environment, which beats
/// the file.
/// </summary>
internal static class Settings
{
    private const string FileOptionName = "--settings";
    private const string VariablePrefix = "BIKEDISPATCH_";

    public static Option<string?> Option() =>
        new(FileOptionName)
        {
            Description =
                "A JSON file of these options, with keys like mqttPort. "
                + $"They may also be set as {VariablePrefix}MQTT_PORT and so on.",
            HelpName = "FILE",
        };

    /// <summary>The settings of the options that were not given as flags.</summary>
    /// <returns>None for a command that has no <see cref="Option()"/>.</returns>
    public static List<OptionSetting> Missing(ParseResult parsed, Func<string, string?> environment)
    {
        var allOptions = parsed.CommandResult.Command.Options;
        if (allOptions.FirstOrDefault(option => option.Name == FileOptionName) is not { } fileOption)
            return [];

        var options = allOptions.Except([fileOption]).ToList();
        var path = parsed.GetResult(fileOption)?.Tokens is [var given]
            ? given.Value
            : environment(VariableOf(fileOption));
        var file = string.IsNullOrEmpty(path) ? null : ReadFile(path, [.. options, .. OptionsOfServe(parsed)]);
        var settings = new List<OptionSetting>();
        foreach (var option in options.Where(option => !IsGivenAsFlag(option, parsed)))
        {
            var variable = VariableOf(option);
            var value = environment(variable);
            if (!string.IsNullOrEmpty(value))
                settings.Add(new OptionSetting(option.Name, [$"{option.Name}={value}"], $"by {variable}"));
            else if (file?.Optional(KeyOf(option)) is { } field)
                settings.Add(new OptionSetting(option.Name, ArgsOf(option, field), $"in {path} line {field.Line}"));
        }
        return settings;
    }

    /// <summary>Only near misses, because a variable with the prefix may be meant for another command.</summary>
    public static IEnumerable<string> MisspeltVariables(ParseResult parsed, IEnumerable<string> names)
    {
        var options = parsed.CommandResult.Command.Options;
        if (!options.Any(option => option.Name == FileOptionName))
            yield break;
        var known = options.Concat(OptionsOfServe(parsed)).Select(VariableOf).ToList();
        foreach (
            var name in names.Where(name => name.StartsWith(VariablePrefix, StringComparison.Ordinal)).Except(known)
        )
        {
            if (Spelling.Nearest(name, known) is { } meant)
                yield return $"{name} is not a setting, and is ignored. Did you mean {meant}?";
        }
    }

    // A setting that is silently ignored could leave a service open, so any unknown key is an error.
    private static JsonField ReadFile(string path, List<Option> options) =>
        JsonFile
            .Read(InputFile.At(path), NullLogger.Instance, holdsSecrets: true)
            .WithOnlyKeys([.. options.Select(KeyOf).Distinct()]);

    /// <summary>Another command may be given the service's own file, and takes from it what it needs.</summary>
    private static IEnumerable<Option> OptionsOfServe(ParseResult parsed) =>
        parsed
            .RootCommandResult.Command.Subcommands.Single(command => command.Name == "serve")
            .Options.Where(option => option.Name != FileOptionName);

    private static bool IsGivenAsFlag(Option option, ParseResult parsed) =>
        parsed.GetResult(option) is { Implicit: false };

    private static string[] ArgsOf(Option option, JsonField field)
    {
        if (option.ValueType == typeof(bool))
            return [$"{option.Name}={field.Flag()}"];
        if (field.IsList)
            return [.. field.Children.SelectMany(item => ArgsOf(option, item))];
        return [$"{option.Name}={field.Text()}"];
    }

    /// <summary>BIKEDISPATCH_MQTT_PORT for --mqtt-port.</summary>
    private static string VariableOf(Option option) =>
        VariablePrefix + string.Join('_', WordsOf(option)).ToUpperInvariant();

    /// <summary>mqttPort for --mqtt-port.</summary>
    private static string KeyOf(Option option)
    {
        var words = WordsOf(option);
        var laterWords = words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]);
        return words[0] + string.Concat(laterWords);
    }

    private static string[] WordsOf(Option option) => option.Name.TrimStart('-').Split('-');
}
