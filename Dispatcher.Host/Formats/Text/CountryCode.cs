namespace BikeDispatch.Host.Formats.Text;

/// <summary>Reads the two letters of ISO 3166 that name a country, in any case.</summary>
internal static class CountryCode
{
    /// <summary>Null if the text is not a country code.</summary>
    public static string? Find(string text) =>
        text.ToUpperInvariant() switch
        {
            "UK" => "GB",
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z'] code => code,
            _ => null,
        };

    /// <summary>Reads the value of <c>--country</c>.</summary>
    public static string ParseOption(string text) =>
        Find(text)
        ?? throw new InputException(
            $"--country: {Spelling.Quote(text)} is not a country code. Give the two letters of ISO 3166, such as IT."
        );
}
