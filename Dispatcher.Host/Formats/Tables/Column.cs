using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>A column that a reader looks for. Case, spaces and punctuation in the header do not matter.</summary>
internal sealed class Column(string name, params string[] otherNames)
{
    public string Name => name;

    public bool Optional { get; init; }

    private int? Position { get; init; }

    /// <summary>A column from <c>--columns</c>. A number that is not a name in the header is a position.</summary>
    public static Column NamedByUser(string name) => new(name) { Position = PositionIn(name) };

    /// <summary>The position that a text gives, counted from 1. Null if it gives none.</summary>
    public static int? PositionIn(string text) =>
        int.TryParse(text, provider: null, out var position) && position > 0 ? position : null;

    /// <summary>The cells that have this column's own name, or else the first of its other names that occurs.</summary>
    /// <param name="foldedHeader">The header's names after <see cref="Spelling.Fold"/>.</param>
    public List<int> FindIn(string[] foldedHeader)
    {
        var found = new List<int>();
        foreach (var candidate in otherNames.Prepend(name))
        {
            var wanted = Spelling.Fold(candidate);
            for (var cell = 0; cell < foldedHeader.Length; cell++)
            {
                if (foldedHeader[cell] == wanted)
                    found.Add(cell);
            }
            if (found.Count > 0)
                break;
        }
        if (found.Count == 0 && Position is { } position && position <= foldedHeader.Length)
            found.Add(position - 1);
        return found;
    }
}
