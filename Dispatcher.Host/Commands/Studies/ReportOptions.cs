using System.CommandLine;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Commands.Studies;

/// <summary>The files that a study can be written to.</summary>
internal sealed class ReportOptions
{
    private readonly List<(Option<string?> Option, Func<Study, string> Render)> files = [];

    public void AddTo(Command command) => files.ForEach(file => command.Add(file.Option));

    /// <summary>Refuses a place that cannot be written now, not after a long run.</summary>
    public void Check(ParseResult parsed)
    {
        foreach (var (option, _) in files)
        {
            if (parsed.GetValue(option) is { } path && (Directory.Exists(path) || path.Length == 0 || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))))
                throw new InputException($"{option.Name}: cannot write \"{path}\". Name a file in a folder that exists.");
        }
    }

    public void Write(ParseResult parsed, Study study, Terminal terminal)
    {
        foreach (var (option, render) in files)
        {
            if (parsed.GetValue(option) is not { } path)
                continue;
            Output.OutputFile.Replace(option.Name, path, file => file.Write(System.Text.Encoding.UTF8.GetBytes(render(study))));
            terminal.Error.WriteLine($"Wrote {path}.");
        }
    }
}
