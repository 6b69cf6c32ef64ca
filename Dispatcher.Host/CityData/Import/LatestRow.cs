using System.Buffers;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>A copy of the latest of one station's rows. It is overwritten in place, as there may be millions.</summary>
internal sealed class LatestRow
{
    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<Range> cells = [];
    private bool isSound;

    public string[] Header { get; private set; } = [];

    /// <summary>The row's time, as written.</summary>
    public long Seconds { get; private set; }

    /// <summary>A sound row beats any other, so no station is lost for being closed or faulty at the end.</summary>
    public void Offer(Table row, bool rowIsSound, long seconds)
    {
        if (rowIsSound == isSound ? seconds < Seconds : isSound)
            return;
        isSound = rowIsSound;
        Seconds = seconds;
        Header = row.Header.Names;
        text.ResetWrittenCount();
        cells.Clear();
        for (var cell = 0; cell < Header.Length; cell++)
        {
            var start = text.WrittenCount;
            text.Write(CsvText.WithoutApostrophe(row[cell]));
            cells.Add(start..text.WrittenCount);
        }
    }

    public string[] CellsUnder(string[] header) => Array.ConvertAll(header, name =>
        {
            var cell = Array.FindIndex(Header, own => Spelling.Fold(own) == Spelling.Fold(name));
            return cell == Table.Absent ? "" : text.WrittenSpan[cells[cell]].ToString();
        });
}
