using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>Streams one sheet as CSV text, so that a workbook is read by the same rules as any other table.</summary>
internal sealed class Workbook : TextReader
{
    /// <summary>A spreadsheet stores a time of day without a date on its day zero, in 1899 or 1904.</summary>
    private const int LastYearOfDayZero = 1904;

    private readonly string name;
    private readonly IExcelDataReader reader;
    private readonly StringBuilder line = new();
    private int readOfLine;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private Workbook(InputFile file, int sheet)
    {
        name = file.Name;
        var bytes = Archive.OpenSeekable(file);
        try
        {
            reader = ExcelReaderFactory.CreateReader(bytes);
            for (var passed = 0; passed < sheet; passed++)
                reader.NextResult();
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
        using var book = new Workbook(file, sheet: 0);
        var sheets = new List<InputFile>();
        try
        {
            var count = book.reader.ResultsCount;
            foreach (var sheet in Enumerable.Range(0, count))
            {
                var name = count == 1 ? file.Name : $"{file.Name} sheet {Spelling.Quote(book.reader.Name)}";
                if (book.reader.VisibleState is null or "visible")
                    sheets.Add(new InputFile(name, file.OpenBytes) { OpenSheet = () => new Workbook(file, sheet) });
                book.reader.NextResult();
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw book.Unreadable(error);
        }
        return sheets.Count > 0 ? sheets : throw book.Unreadable(error: null);
    }

    public override int Read(char[] buffer, int index, int count)
    {
        if (readOfLine == line.Length && !NextLine())
            return 0;
        count = Math.Min(count, line.Length - readOfLine);
        line.CopyTo(readOfLine, buffer, index, count);
        readOfLine += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            reader.Dispose();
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
        readOfLine = 0;
        try
        {
            if (!reader.Read())
                return false;
            for (var cell = 0; cell < reader.FieldCount; cell++)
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
        reader.GetValue(cell) switch
        {
            string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            DateTime time => TextOfTime(time, cell),
            TimeSpan span => string.Create(CultureInfo.InvariantCulture, $"{(int)span.TotalHours}:{span:mm\\:ss}"),
            // A spreadsheet shows 15 digits; those after them are noise.
            double number => number.ToString("G15", CultureInfo.InvariantCulture),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };

    private string TextOfTime(DateTime time, int cell)
    {
        var format = "yyyy-MM-dd HH:mm:ss";
        if (time.Year <= LastYearOfDayZero)
            format = "HH:mm:ss";
        else if (time.TimeOfDay == TimeSpan.Zero && !ShowsHours(cell))
            format = "yyyy-MM-dd";
        // Adding half a second rounds to the nearest one.
        return time.AddMilliseconds(500).ToString(format, CultureInfo.InvariantCulture);
    }

    private bool ShowsHours(int cell) =>
        reader.GetNumberFormatString(cell)?.Contains('h', StringComparison.OrdinalIgnoreCase) == true;

    private InputException Unreadable(Exception? error) =>
        new(
            $"{name} cannot be read as a workbook: it is damaged, empty or locked with a password. "
                + "Save it again, as xlsx or CSV.",
            error
        );
}
