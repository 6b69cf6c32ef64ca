namespace BikeDispatch.Benchmarks;

/// <summary>A generated city and a data folder, deleted afterwards.</summary>
internal sealed class ScratchCity : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("bikedispatch-bench-");

    public string Folder => Path.Combine(scratch.FullName, "city");

    public string Data => Path.Combine(scratch.FullName, "data");

    public static async Task<ScratchCity> GenerateAsync(int stations, int vans, int days)
    {
        var city = new ScratchCity();
        using var generate = new ChildCommand(
            "generate",
            city.Folder,
            "--stations",
            $"{stations}",
            "--vans",
            $"{vans}",
            "--days",
            $"{days}"
        );
        await generate.FinishAsync();
        return city;
    }

    public void Dispose() => scratch.Delete(recursive: true);
}
