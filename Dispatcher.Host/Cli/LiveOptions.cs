using System.CommandLine;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli;

/// <summary>Options that <c>serve</c>, <c>demo</c> and <c>replay</c> share.</summary>
internal static class LiveOptions
{
    public const int DefaultPort = 8080;

    public static Option<int?> Port() =>
        CommonOptions.Whole(
            "--port",
            $"The web port. {DefaultPort} by default; 0 picks a free one.",
            0,
            ushort.MaxValue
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
                    $"--topic-prefix: use at most {MessageJson.MaxIdLength} characters, with no +, # or leading $."
                );
            }
        });
        return option;
    }

    private static bool IsValidPrefix(string prefix) =>
        prefix.Length <= MessageJson.MaxIdLength
        && !prefix.StartsWith('$')
        && prefix.All(letter => letter is '/' or '%' || !Topics.IsReserved(letter));
}
