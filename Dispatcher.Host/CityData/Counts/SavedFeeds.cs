using System.Text;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>Reads saved copies of a feed's station_status: one in a file, or one on each line.</summary>
internal sealed class SavedFeeds(CountRows rows, ILogger log)
{
    private const int HeadCharacters = 2048;

    private HashSet<string> notBikes = [];

    /// <summary>How many of a feed's other files, such as station_information, were passed over.</summary>
    public int OtherFiles { get; private set; }

    /// <summary>A pipe cannot be looked into and then read, so it is taken for a table.</summary>
    public static bool IsOne(InputFile file)
    {
        if (!file.CanReopen || file.OpenSheet is not null)
            return false;
        using var reader = file.OpenText(CityLimits.TripsBytes, NullLogger.Instance);
        var buffer = new char[HeadCharacters];
        var head = buffer.AsSpan(0, reader.ReadBlock(buffer)).TrimStart();
        var dataAt = head.IndexOf("\"data\"", StringComparison.Ordinal);
        var holdsObject = dataAt >= 0 && head[(dataAt + "\"data\"".Length)..].TrimStart(": \t\r\n").StartsWith('{');
        return head.StartsWith('{') && holdsObject;
    }

    /// <summary>Without the feed's vehicle_types, scooters cannot be told from bikes.</summary>
    public void ReadVehicleTypesAmong(List<string> paths)
    {
        var path = paths.FindLast(path => Path.GetFileName(path).StartsWith("vehicle_types", StringComparison.Ordinal));
        if (path is null)
            return;
        try
        {
            notBikes = StatusRow.TypesThatAreNotBikes(GbfsDocument.Read(InputFile.At(path), log));
        }
        catch (InputException error)
        {
            log.Warn($"Every vehicle is counted as a bike. {error.Message}");
        }
    }

    public void Read(InputFile file, CancellationToken cancellation)
    {
        using var reader = file.OpenText(CityLimits.TripsBytes, log);
        foreach (var (line, text) in Documents(reader, file.Name))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                Read(GbfsDocument.Parse(file.Name, text), line);
            }
            catch (InputException) when (line > 1)
            {
                rows.Skipped.Add("a saved feed that is damaged or empty", line);
            }
        }
    }

    /// <summary>An opening brace straight after a closing one begins the next document.</summary>
    private static IEnumerable<(int Line, string Text)> Documents(TextReader reader, string name)
    {
        var text = new StringBuilder();
        var buffer = new char[Limits.BufferBytes];
        var line = 1;
        var firstLine = 1;
        var lastVisible = ' ';
        for (var length = reader.Read(buffer); length > 0; length = reader.Read(buffer))
        {
            for (var index = 0; index < length; index++)
            {
                var character = buffer[index];
                if (character == '{' && lastVisible == '}')
                {
                    yield return (firstLine, text.ToString());
                    text.Clear();
                    firstLine = line;
                }
                text.Append(character);
                line += character == '\n' ? 1 : 0;
                lastVisible = character > ' ' ? character : lastVisible;
            }
            if (text.Length > Limits.DownloadBytes)
            {
                throw new InputException(
                    $"{name} line {firstLine}: a saved feed is over {Limits.DownloadBytes / Limits.MiB} MiB. "
                        + "Save each poll in its own file, or on its own line."
                );
            }
        }
        yield return (firstLine, text.ToString());
    }

    private void Read(GbfsDocument document, int line)
    {
        var hasStations = document.Data.TryGetProperty("stations", out _);
        var statuses = hasStations ? StatusRow.Parse(document, notBikes) : [];
        if (statuses.TrueForAll(status => status.Bikes is null))
        {
            OtherFiles++;
            return;
        }

        var savedAt = document.LastUpdated
            ?? statuses.Max(status => status.LastReported)
            ?? throw new InputException($"{document.Name} has no last_updated, so its time is not known. Add one.");
        var closure = SystemClosure.Of(statuses);
        foreach (var status in statuses)
            Add(status, closure.ServesRiders(status), Moment.Of(savedAt), line);
    }

    private void Add(StatusRow status, bool servesRiders, Moment at, int line)
    {
        var station = rows.Stations.Find(status.Id);
        if (station == Trip.UnknownStation)
            station = rows.Stations.Find(status.LegacyId);
        if (station == Trip.UnknownStation)
        {
            rows.Skipped.Add(status.Id is null ? "no station" : "an unknown station", line, status.Id);
            return;
        }
        if (status.Bikes is not ({ } bikes and <= CountRows.MostBikes))
        {
            rows.Skipped.Add("no count of bikes", line, status.Id);
            return;
        }

        var freeStands = status.FreeStands ?? rows.FreeStandsAt(station, bikes, status.DisabledBikes);
        var reading = new StationReading(at, bikes, freeStands)
        {
            Broken = status.DisabledBikes,
            IsOutOfService = !servesRiders,
        };
        rows.Add(station, reading);
    }
}
