using System.CommandLine;
using System.CommandLine.Parsing;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Host.Cli;

/// <summary>Keeps a command from writing its results over a file that it reads.</summary>
internal static class OutputPaths
{
    private static readonly string[] Outputs = ["--report", "--csv", "--events"];
    private static readonly string[] Inputs = ["--trips", "--stock-history", "--weather"];

    private static readonly string[] CityFiles =
    [
        CityFolder.SettingsName,
        CityFolder.StationsName,
        CityFolder.TravelName,
        CityFolder.HistoryName,
        $"{CityFolder.HistoryName}.gz",
        CityFolder.DemandName,
    ];

    public static void RefuseInputs(ParseResult parsed)
    {
        var ofCities = ValuesOf("--city").SelectMany(city => CityFiles.Select(name => Path.Combine(city, name)));
        var read = Inputs.SelectMany(ValuesOf).Concat(ofCities).Where(File.Exists).Select(Path.GetFullPath);
        foreach (var option in Outputs)
        {
            var path = ValuesOf(option).FirstOrDefault(File.Exists);
            if (path is not null && read.Contains(Path.GetFullPath(path), StringComparer.OrdinalIgnoreCase))
            {
                throw new InputException(
                    $"{option} names a file to write, but \"{path}\" is an input. Give another name."
                );
            }
        }

        IEnumerable<string> ValuesOf(string name) =>
            parsed
                .CommandResult.Children.OfType<OptionResult>()
                .Where(result => result.Option.Name == name)
                .SelectMany(result => result.Tokens.Select(token => token.Value));
    }
}
