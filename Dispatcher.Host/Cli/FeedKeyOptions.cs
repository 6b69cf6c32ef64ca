using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>How <c>init</c> and <c>serve</c> get into a feed that needs a key. No message repeats a value.</summary>
internal sealed partial class FeedKeyOptions
{
    private const string HeaderFlag = "--gbfs-header";
    private const string KeyFlag = "--gbfs-key";
    private const string HeaderVariable = "BIKEDISPATCH_GBFS_HEADER";
    private const string KeyVariable = "BIKEDISPATCH_GBFS_KEY";

    private readonly Option<string[]> header = new(HeaderFlag)
    {
        Description = $"A header that the feed needs. Other users can see a flag, so set {HeaderVariable} instead.",
        HelpName = "NAME:VALUE",
    };

    private readonly Option<string?> key = new(KeyFlag)
    {
        Description = $"A key to add to the feed's addresses. Or set {KeyVariable}.",
        HelpName = "NAME=VALUE",
    };

    /// <summary>
    /// A key is left over as an unknown word if its flag is misspelt, or if the shell splits a header without quotes.
    /// </summary>
    /// <returns>The problem without such words. Null if there can be no key among them.</returns>
    public static string? ProblemWithoutKeys(ParseResult parsed)
    {
        var takesKey = parsed.CommandResult.Command.Options.Any(option =>
            option.Name is HeaderFlag or NotifyChannelOptions.WebhookFlag
        );
        var hasFeedFlag = parsed.Tokens.Any(token => token.Value.StartsWith("--gbfs", StringComparison.Ordinal));
        var words = parsed.UnmatchedTokens;
        if (!(takesKey || hasFeedFlag) || words.All(word => FlagName().Match(word).Value == word))
            return null;
        var command = parsed.CommandResult.Command;
        // An unknown flag before the folder's name is taken for that name, so it is not among the unknown words.
        var flags = parsed
            .Tokens.Where(token => token.Type == TokenType.Argument)
            .Select(token => FlagName().Match(token.Value).Value)
            .Where(flag => flag.Length > 0)
            .Select(flag =>
                command.Options.Any(option => option.Name == flag)
                    ? $"Put {flag} after {command.Name}."
                    : $"{flag} is not an option."
            )
            .DefaultIfEmpty(
                "A word is not recognised. It is not shown, as it may be a key. "
                    + "Put an option before each value. Put quotes round a value with spaces, such as a header."
            );
        return string.Join(' ', flags);
    }

    public void AddTo(Command command)
    {
        command.Add(header);
        command.Add(key);
    }

    /// <param name="location">The value of <c>--gbfs</c>.</param>
    public Downloader DownloaderFor(string? location, ParseResult parsed, Terminal terminal, ILogger log) =>
        new(Downloader.UsualTimeout, TimeProvider.System) { Key = Read(location, parsed, terminal, log) };

    [GeneratedRegex("^(--[a-z-]+|-[a-zA-Z])(?=[=: ]|$)")]
    private static partial Regex FlagName();

    private static (string Name, string Value) ParseHeader(string line)
    {
        using var trial = new HttpRequestMessage();
        var isPlainText = line.All(letter => letter is >= ' ' and <= '~');
        if (
            isPlainText
            && line.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } value]
            && trial.Headers.TryAddWithoutValidation(name, value)
        )
        {
            return (name, value);
        }
        throw new InputException(
            $"--gbfs-header or {HeaderVariable} is not a request header. Write it like \"X-Api-Key: abc\", in ASCII."
        );
    }

    private SiteKey? Read(string? location, ParseResult parsed, Terminal terminal, ILogger log)
    {
        if (location is null || Downloader.WebAddress(location) is not { } site)
        {
            if (parsed.GetValue(header) is [_, ..] || parsed.GetValue(key) is not null)
                log.Warn("The feed's key is not used, because --gbfs names no web address.");
            return null;
        }

        var siteKey = new SiteKey(site, ReadHeaders(parsed, terminal), ReadQuery(parsed, terminal));
        if (siteKey.HasSecret && site.Scheme == Uri.UriSchemeHttp && !site.IsLoopback)
            log.Warn($"The feed's key goes to {site.Host} unencrypted. Use https:// unless the network is private.");
        return siteKey;
    }

    private IEnumerable<(string Name, string Value)> ReadHeaders(ParseResult parsed, Terminal terminal)
    {
        var texts = parsed.GetValue(header) is [_, ..] flags ? flags : [terminal.Variable(HeaderVariable) ?? ""];
        return texts
            .SelectMany(text =>
                text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            )
            .Select(ParseHeader);
    }

    private string ReadQuery(ParseResult parsed, Terminal terminal)
    {
        var query = (parsed.GetValue(key) ?? terminal.Variable(KeyVariable) ?? "").Trim();
        var parameters = query.Split('&', StringSplitOptions.RemoveEmptyEntries);
        if (parameters.All(parameter => parameter.Split('=', 2) is [not "", not ("" or "=")]))
            return query;
        throw new InputException(
            $"--gbfs-key or {KeyVariable} needs a name and a value. Write it as in an address, like key=abc."
        );
    }
}
