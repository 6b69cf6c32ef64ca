using System.IO.Compression;
using System.Text;

namespace BikeDispatch.Tests.Host.Formats;

/// <summary>Makes the smallest archives and workbooks that a reader accepts.</summary>
internal static class Packed
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var file in files)
            {
                using var entry = zip.CreateEntry(file.Name).Open();
                entry.Write(file.Bytes);
            }
        }
        return bytes.ToArray();
    }

    public static byte[] Workbook(params object[][][] sheets)
    {
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));

        return Zip([
            (
                "xl/workbook.xml",
                Text(
                    $"<workbook {Main} xmlns:r='{Relations}'><sheets>"
                        + Each(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='r{n}'/>")
                        + "</sheets></workbook>"
                )
            ),
            (
                "xl/_rels/workbook.xml.rels",
                Text(
                    "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                        + Each(n =>
                            $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>"
                        )
                        + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"
                )
            ),
            (
                "xl/styles.xml",
                Text(
                    $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/>"
                        + "<xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"
                )
            ),
            .. sheets.Select(
                (rows, index) =>
                    (
                        $"xl/worksheets/sheet{index + 1}.xml",
                        Text(
                            $"<worksheet {Main}><sheetData>"
                                + string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))
                                + "</sheetData></worksheet>"
                        )
                    )
            ),
        ]);
    }

    private static string Cell(object value) =>
        FormattableString.Invariant(
            value switch
            {
                DateTime time => $"<c s='1'><v>{time.ToOADate()}</v></c>",
                double number => $"<c><v>{number}</v></c>",
                _ => $"<c t='inlineStr'><is><t>{value}</t></is></c>",
            }
        );
}
