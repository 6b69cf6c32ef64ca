using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>A column that a reader looks for. Case, spaces and punctuation in the header do not matter.</summary>
internal sealed class Column(string name, params string[] otherNames)
{
    public string Name => name;

    public bool Optional { get; init; }

    /// <summary>The cells of a folded header that bear this column's best name: its own comes before the others.</summary>
    public List<int> FindIn(string[] header)
    {
        var found = new List<int>();
        for (var rank = 0; rank <= otherNames.Length && found.Count == 0; rank++)
        {
            var wanted = Spelling.Fold(rank == 0 ? name : otherNames[rank - 1]);
            for (var cell = 0; cell < header.Length; cell++)
            {
                if (header[cell] == wanted)
                    found.Add(cell);
            }
        }
        return found;
    }
}
