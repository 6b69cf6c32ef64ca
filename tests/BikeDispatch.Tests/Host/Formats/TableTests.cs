using System.IO.Compression;
using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Tests.Host.CityData;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.Formats;

public sealed class TableTests : IDisposable
{
    private const string Header = "id,name,lat,lon,capacity,bikes\n";

    private static readonly Station[] Clean =
    [
        new("007", "Università", new(45.51, 10.21), 10, 4),
        new("b", "Duomo", new(45.52, 10.22), 8, 9),
    ];

    private readonly ScratchCity city = new();

    public static TheoryData<string> Spellings =>
        [
            Stations.ReplaceLineEndings("\r\n"),
            Stations.ReplaceLineEndings("\r"),
            Stations.TrimEnd(),
            Stations.Replace(',', '\t'),
            Stations.Replace(',', '|'),
            Stations.Replace(',', ';').Replace('.', ','),
            "sep=:\n" + Stations.Replace(',', ':'),
            "\"Our\" stations; May, 2025\n\n" + Stations,
            Stations.Replace("\n", ",,\n\n,,,\n  \n"),
            Stations.Replace(",", " \u00A0, "),
            Stations.Replace(",10,4", ",10.0,4.00"),
            Stations.Replace("\nb,", $"\n\uFEFF{Header}b,"),
            Stations.Replace(Header, "Station ID,NAME,Latitude,Longitude,Capacity,Bikes\n"),
            "\"bikes\";\"note\";\"id\";\"name\";\"lat\";\"lon\";\"capacity\"\n"
                + "4;\"a;\n\"\"b\";\"007\";Università;45.51;10.21;10\n9;;b;Duomo;45.52;10.22;8",
        ];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_table_saved_another_way_gives_the_same_stations(string text)
    {
        Assert.Equal(Clean, city.With("stations.csv", text).Stations);
        Assert.Empty(city.Warnings);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Each_encoding_gives_the_same_stations_plain_or_packed(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var bytes = encoding.GetBytes((marked ? "\uFEFF" : "") + Stations);
        foreach (var saved in new[] { bytes, Packed(bytes) })
        {
            city.Write("stations.csv", saved);
            Assert.Equal(Clean, city.Open().City.Stations);
        }
        Assert.Equal(codePage == 1252 ? 2 : 0, city.Warnings.Count);
    }

    [Theory]
    [InlineData("a,\"two\nlines\",45.5,10.2,9,1\n\nb,B,45.5,10.2,ten,1", "line 5: capacity \"ten\" is not a number")]
    [InlineData("a,A,45.5,10.2,9.5,1", "line 2: capacity \"9.5\" is not a whole number")]
    [InlineData("a,A,45.5,10.2,\"1,000\",1", "could have decimals or thousands")]
    [InlineData("a,A,95,10.2,9,1", "lat \"95\" is out of range")]
    [InlineData("a,A,NaN,10.2,9,1", "lat \"NaN\" is not a number")]
    [InlineData("a,A,45.5,10.2,9,-1", "bikes \"-1\" is out of range")]
    [InlineData("a,A,45.5,10.2,9", "bikes is empty")]
    [InlineData("a,A,45,5,10,2,9,1", "8 cells and the header 6")]
    [InlineData("a,\"A,45.5,10.2,9,1", "never closed")]
    [InlineData("a,A,45.5,10.2,9,1\na,B,45.5,10.2,9,1", "line 3: id \"a\" is also the id on line 2")]
    [InlineData("depot,A,45.5,10.2,9,1", "reserved")]
    [InlineData("a\u001B[2J,A,45.5,10.2,9,1", "id \"a?[2J\" holds")]
    [InlineData("", "has no station")]
    public void A_bad_row_is_refused_with_its_line(string rows, string expected) =>
        Assert.Contains(expected, Refusal(() => city.With("stations.csv", Header + rows)));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("Title\nid,name,lat,lon,capcity,bikes", "line 2: there is no column capacity. Is \"capcity\"")]
    [InlineData("id,name,lat,lon,capacity,bikes,Bikes", "bikes is there twice")]
    [InlineData("PK\u0003\u0004", "damaged or cut short")]
    public void A_bad_header_is_refused(string text, string expected) =>
        Assert.Contains(expected, Refusal(() => city.With("stations.csv", text)));

    [Fact]
    public void Rows_and_accents_survive_the_edges_of_the_buffers()
    {
        var names = Enumerable.Range(0, 9000).Select(i => $"\"{new string('è', i % 131)}\" {i}").ToArray();
        var rows = names.Select((name, i) => $"{i},\"{name.Replace("\"", "\"\"")}\",45.5,10.2,9,1\r\n");
        Assert.Equal(
            names,
            city.With("stations.csv", Header + string.Concat(rows)).Stations.Select(station => station.Name)
        );
        Assert.Empty(city.Warnings);
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Contains(
            "line 4: the line has over",
            Refusal(() => city.With("stations.csv", Stations + new string('x', Limits.LineCharacters + 1)))
        );

        var oversized = Encoding.UTF8.GetBytes(Stations + new string('\n', (int)CityLimits.StationsBytes));
        foreach (var saved in new[] { oversized, Packed(oversized) })
        {
            city.Write("stations.csv", saved);
            Assert.Contains("over 16 MiB", Refusal(city.Open));
        }

        city.Write("stations.csv", Stations);
        city.Write("history.csv.gz", Packed(Encoding.UTF8.GetBytes(TripHeader + new string('\n', 17 << 20))));
        Assert.Contains("times its size", Refusal(city.Open().ReadDemand));
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        city.Write("stations.csv", Packed(Encoding.UTF8.GetBytes(Stations))[..^10]);
        Assert.Contains("cut short", Refusal(city.Open));
    }

    public void Dispose() => city.Dispose();

    private static byte[] Packed(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
