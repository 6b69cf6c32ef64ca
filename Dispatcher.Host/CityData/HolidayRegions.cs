using BikeDispatch.Host.Formats.Text;
using PublicHoliday;

namespace BikeDispatch.Host.CityData;

/// <summary>The parts of countries that have public holidays of their own, by their codes in ISO 3166-2.</summary>
internal static class HolidayRegions
{
    private static readonly string[] CanadianProvinces = "AB BC MB NB NL NS NT NU ON PE QC SK YT".Split(' ');

    private static readonly Dictionary<string, Dictionary<string, Func<IPublicHolidays>>> ByCountry = new()
    {
        ["AU"] = ByName<AustraliaPublicHoliday.States>(state => new AustraliaPublicHoliday { State = state }),
        ["CA"] = CanadianProvinces.ToDictionary(
            province => province,
            Func<IPublicHolidays> (province) => () => new CanadaPublicHoliday(province)
        ),
        ["CH"] = ByName<SwitzerlandPublicHoliday.Cantons>(canton => new SwitzerlandPublicHoliday { Canton = canton }),
        ["DE"] = ByName<GermanPublicHoliday.States>(state => new GermanPublicHoliday { State = state }),
        ["FR"] = new()
        {
            ["57"] = French(FrancePublicHoliday.Regions.AlsaceMoselle),
            ["67"] = French(FrancePublicHoliday.Regions.AlsaceMoselle),
            ["68"] = French(FrancePublicHoliday.Regions.AlsaceMoselle),
            ["971"] = French(FrancePublicHoliday.Regions.Guadeloupe),
            ["972"] = French(FrancePublicHoliday.Regions.Martinique),
            ["973"] = French(FrancePublicHoliday.Regions.Guyane),
            ["974"] = French(FrancePublicHoliday.Regions.Reunion),
            ["976"] = French(FrancePublicHoliday.Regions.Mayotte),
        },
        ["GB"] = new()
        {
            ["ENG"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.England),
            ["NIR"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.NorthernIreland),
            ["SCT"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.Scotland),
            ["WLS"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.Wales),
        },
        ["PT"] = new()
        {
            ["20"] = () => new PortugalPublicHoliday { Region = PortugalPublicHoliday.Regions.Acores },
            ["30"] = () => new PortugalPublicHoliday { Region = PortugalPublicHoliday.Regions.Madeira },
        },
    };

    /// <summary>Reads a code such as QC or CA-QC, in any case. Null if the country has no such region.</summary>
    public static string? Find(string? country, string text)
    {
        var code = text.Trim().ToUpperInvariant();
        if (code.StartsWith($"{country}-", StringComparison.Ordinal))
            code = code[$"{country}-".Length..];
        return CodesOf(country).Contains(code) ? code : null;
    }

    /// <summary>Reads the value of <c>--region</c>.</summary>
    public static string ParseOption(string? country, string text) =>
        Find(country, text) ?? throw new InputException($"--region: {Spelling.Quote(text)} {ProblemIn(country)}");

    /// <summary>Ends a sentence that starts with a region that <see cref="Find"/> did not find.</summary>
    public static string ProblemIn(string? country)
    {
        if (country is null)
            return "needs a country. Give the country too.";
        var codes = CodesOf(country);
        var advice = codes.Count == 0 ? "Leave it out" : $"Give one of {string.Join(", ", codes)}, or leave it out";
        return $"is not a region of {country} whose holidays are known. "
            + $"{advice} and list its dates under holidays.extra in city.json.";
    }

    public static List<string> CodesOf(string? country) =>
        country is not null && ByCountry.TryGetValue(country, out var regions)
            ? [.. regions.Keys.Order(StringComparer.Ordinal)]
            : [];

    public static IPublicHolidays RulesOf(string country, string region) => ByCountry[country][region]();

    /// <summary>
    /// The package gives every province the federal holiday of 30 September, or the Monday after it. In Ontario and
    /// Quebec it is a working day.
    /// </summary>
    public static bool IsWronglyListed(IPublicHolidays rules, DateTime day) =>
        rules is CanadaPublicHoliday { Province: "ON" or "QC" }
        && day is { Month: 9, Day: 30 } or { Month: 10, Day: <= 2 };

    private static Func<IPublicHolidays> French(FrancePublicHoliday.Regions region) =>
        () => new FrancePublicHoliday { Region = region };

    /// <summary>For the package's lists whose names are the codes, apart from those for the whole country.</summary>
    private static Dictionary<string, Func<IPublicHolidays>> ByName<TRegion>(Func<TRegion, IPublicHolidays> rulesOf)
        where TRegion : struct, Enum =>
        Enum.GetNames<TRegion>()
            .Except(["All", "OnlyOfficial"], StringComparer.OrdinalIgnoreCase)
            .ToDictionary(name => name, Func<IPublicHolidays> (name) => () => rulesOf(Enum.Parse<TRegion>(name)));
}
