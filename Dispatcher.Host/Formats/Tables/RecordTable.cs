using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>Finds the list of records in a JSON or XML file, and lays it out as a table.</summary>
internal static class RecordTable
{
    private const int MostColumns = 200;

    /// <summary>
    /// The header and rows of the longest list that has the wanted fields. Null if there is none.
    /// </summary>
    /// <param name="countWanted">How many wanted columns a header has; 0 if it is of no use.</param>
    /// <param name="maxRows">One row more than this is given, so that the caller can refuse the list.</param>
    public static List<string[]>? Of(RecordTree root, Func<string[], int> countWanted, int maxRows)
    {
        List<string[]>? best = null;
        var bestScore = (Rows: 0, Wanted: 0);
        var lists = new Queue<List<Record>>([
            [new Record(root, Parent: root)],
        ]);
        while (lists.TryDequeue(out var list))
        {
            var rows = list.Take(maxRows + 1).Select(FieldsOf).ToList();
            var header = rows.SelectMany(row => row.Keys)
                .DistinctBy(name => Spelling.Fold(name))
                .Take(MostColumns)
                .ToArray();
            var score = (Rows: rows.Count, Wanted: countWanted(header));
            // Of two equal lists the inner one wins, because the outer one only borrows its fields.
            if (score.Wanted > 0 && score.CompareTo(bestScore) >= 0)
            {
                best =
                [
                    header,
                    .. rows.Select(row => Array.ConvertAll(header, name => row.GetValueOrDefault(name, ""))),
                ];
                bestScore = score;
            }
            var inner = list.SelectMany(outer => outer.Node.Children.Select(child => new Record(child, outer.Node)))
                .Where(record => record.Node.Children.Count > 0);
            foreach (var sameName in inner.GroupBy(record => record.Node.Name))
                lists.Enqueue([.. sameName]);
        }
        return best;
    }

    /// <summary>A record's own values, then those of its parts. Of two with one name, the outer one holds.</summary>
    private static Dictionary<string, string> FieldsOf(Record record)
    {
        var fields = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var parts = new Queue<RecordTree>([record.Node]);
        while (parts.TryDequeue(out var part))
        {
            foreach (var sameName in part.Children.GroupBy(child => child.Name))
                AddFields([.. sameName], fields, parts);
        }
        // Such as the city that a station is listed under.
        if (record.Parent.Name.Length > 0 && TextOf(record.Parent, "name") is { } parentName)
            fields.TryAdd(record.Parent.Name, parentName);
        return fields;
    }

    private static void AddFields(List<RecordTree> sameName, Dictionary<string, string> fields, Queue<RecordTree> parts)
    {
        // GeoJSON gives the longitude first.
        if (sameName is [{ Name: "coordinates", Children: [] } lon, var lat, ..])
        {
            fields.TryAdd("longitude", lon.Text);
            fields.TryAdd("latitude", lat.Text);
            return;
        }
        foreach (var pair in sameName)
        {
            if (TextOf(pair, "key") is { } key && TextOf(pair, "value") is { } value)
                fields.TryAdd(key, value);
        }
        if (sameName is not [var only])
            return;
        if (only.Children.Count == 0 || only.Text.Length > 0)
            fields.TryAdd(only.Name, only.Text);
        else
            parts.Enqueue(only);
    }

    /// <summary>Looks only at the first fields, because a parent may have thousands of records after them.</summary>
    private static string? TextOf(RecordTree node, string field) =>
        node.Children.Take(MostColumns).FirstOrDefault(child => child.Name == field)?.Text;

    private sealed record Record(RecordTree Node, RecordTree Parent);
}
