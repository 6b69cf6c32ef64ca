using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>Streams one sheet as CSV text, a line for each row, so that a workbook is read by the same rules as any table.</summary>
internal sealed class Workbook : TextReader
{
    private readonly string name;
    private readonly IExcelDataReader cells;
    private readonly StringBuilder line = new();
    private int taken;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private Workbook(InputFile file, int sheet)
    {
        name = file.Name;
        var bytes = Archive.OpenSeekable(file);
        try
        {
            cells = ExcelReaderFactory.CreateReader(bytes);
            for (var passed = 0; passed < sheet; passed++)
                cells.NextResult();
        }
        catch (Exception error) when (IsDamage(error))
        {
            bytes.Dispose();
            throw Unreadable(error);
        }
    }

    /// <summary>The sheets that are not hidden.</summary>
    public static List<InputFile> SheetsOf(InputFile file)
    {
        using var book = new Workbook(file, 0);
        var sheets = new List<InputFile>();
        try
        {
            for (var index = 0; index < book.cells.ResultsCount; index++, book.cells.NextResult())
            {
                var sheet = index;
                var name =
                    book.cells.ResultsCount == 1 ? file.Name : $"{file.Name} sheet {Spelling.Quote(book.cells.Name)}";
                if (book.cells.VisibleState is null or "visible")
                    sheets.Add(new InputFile(name, file.OpenBytes) { Sheet = () => new Workbook(file, sheet) });
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw book.Unreadable(error);
        }
        return sheets.Count > 0 ? sheets : throw book.Unreadable(null);
    }

    public override int Read(char[] buffer, int index, int count)
    {
        if (taken == line.Length && !NextLine())
            return 0;
        count = Math.Min(count, line.Length - taken);
        line.CopyTo(taken, buffer, index, count);
        taken += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            cells.Dispose();
        base.Dispose(disposing);
    }

    // The library lets through whatever its parsers throw.
    private static bool IsDamage(Exception error) =>
        error
            is ExcelReaderException
                or XmlException
                or InvalidDataException
                or FormatException
                or ArgumentException
                or InvalidOperationException
                or OverflowException
                or EndOfStreamException
                or NotSupportedException;

    private bool NextLine()
    {
        line.Clear();
        taken = 0;
        try
        {
            if (!cells.Read())
                return false;
            for (var cell = 0; cell < cells.FieldCount; cell++)
                line.Append(TextOf(cell)).Append(',');
            line.Append('\n');
            return true;
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Unreadable(error);
        }
    }

    private string? TextOf(int cell) =>
        cells.GetValue(cell) switch
        {
            string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            DateTime time => time.AddMilliseconds(500)
                .ToString(
                    time.Year <= 1904 ? "HH:mm:ss"
                        : time.TimeOfDay == TimeSpan.Zero && !ShowsHours(cell) ? "yyyy-MM-dd"
                        : "yyyy-MM-dd HH:mm:ss",
                    CultureInfo.InvariantCulture
                ),
            TimeSpan span => string.Create(CultureInfo.InvariantCulture, $"{(int)span.TotalHours}:{span:mm\\:ss}"),
            // A spreadsheet shows 15 digits; those after them are noise.
            double number => number.ToString("G15", CultureInfo.InvariantCulture),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };

    private bool ShowsHours(int cell) =>
        cells.GetNumberFormatString(cell)?.Contains('h', StringComparison.OrdinalIgnoreCase) == true;

    private InputException Unreadable(Exception? error) =>
        new(
            $"{name} cannot be read as a workbook: it is damaged, empty or locked with a password. Save it again, as xlsx or CSV.",
            error
        );
}
