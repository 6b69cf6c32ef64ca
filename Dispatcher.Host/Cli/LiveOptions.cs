using System.CommandLine;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli;

/// <summary>Options that the commands about a running service share.</summary>
internal static class LiveOptions
{
    public const int DefaultPort = 8080;
    public const string DefaultDataFolder = "bikedispatch-data";

    public static Option<string> DataFolder() =>
        new("--data")
        {
            Description = "The folder of the journal.",
            HelpName = "DIR",
            DefaultValueFactory = _ => DefaultDataFolder,
        };

    public static Option<int?> Port() =>
        CommonOptions.Whole(
            "--port",
            $"The web port. {DefaultPort} by default; 0 picks a free one.",
            least: 0,
            most: ushort.MaxValue
        );

    public static Option<string> Tiles() =>
        new("--tiles")
        {
            Description = "The address of the map's tiles, or none.",
            HelpName = "URL|none",
            DefaultValueFactory = _ => MapTiles.OpenStreetMap.Url,
        };

    public static Option<string> TopicPrefix()
    {
        var option = new Option<string>("--topic-prefix")
        {
            Description = "What every topic starts with.",
            HelpName = "PREFIX",
            DefaultValueFactory = _ => Topics.DefaultPrefix,
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var prefix }] && !IsValidPrefix(prefix))
            {
                result.AddError(
                    $"--topic-prefix: use at most {Payload.MaxIdLength} characters, with no +, # or leading $."
                );
            }
        });
        return option;
    }

    private static bool IsValidPrefix(string prefix) =>
        prefix.Length <= Payload.MaxIdLength
        && !prefix.StartsWith('$')
        && prefix.All(character => character is '/' or '%' || !Topics.IsReserved(character));
}
