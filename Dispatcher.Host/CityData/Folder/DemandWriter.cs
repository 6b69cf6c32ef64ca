using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Puts a new demand.json in a folder, and keeps the one before it.</summary>
internal static class DemandWriter
{
    public const string PreviousName = "demand.previous.json";

    /// <param name="option">The option that named the folder.</param>
    /// <returns>Whether another model was there, which is now <see cref="PreviousName"/>.</returns>
    public static bool Replace(string option, string folder, City city, DemandModel model, string method)
    {
        using var content = new MemoryStream();
        DemandFile.Write(content, city, model, method);
        var path = Path.Combine(folder, CityFolder.DemandName);
        var old = File.Exists(path) ? File.ReadAllBytes(path) : null;
        // Running the same fit twice must not lose the model before it.
        var differs = old is not null && !content.GetBuffer().AsSpan(0, (int)content.Length).SequenceEqual(old);
        // Copied and not renamed, so that a running service never finds the folder without a model.
        if (differs)
            OutputFile.Replace(option, Path.Combine(folder, PreviousName), file => file.Write(old));
        OutputFile.Replace(option, path, content.WriteTo);
        return differs;
    }
}
