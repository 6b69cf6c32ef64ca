using System.Text.Json;

namespace BikeDispatch.Messages;

/// <summary>The JSON name of each value of an enum.</summary>
internal static class WireName<T>
    where T : struct, Enum
{
    private static readonly Dictionary<T, string> Names = Enum.GetValues<T>()
        .ToDictionary(value => value, value => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));

    public static readonly IReadOnlyDictionary<string, T> Values = Names.ToDictionary(
        pair => pair.Value,
        pair => pair.Key
    );

    public static string Of(T value) => Names[value];
}
