using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>What the words in a column's name speak of.</summary>
[Flags]
internal enum Sense
{
    None = 0,
    Start = 1 << 0,
    End = 1 << 1,
    Rental = 1 << 2,
    Time = 1 << 3,
    Station = 1 << 4,
    Id = 1 << 5,
    Name = 1 << 6,
    Latitude = 1 << 7,
    Longitude = 1 << 8,
    Duration = 1 << 9,
    Trip = 1 << 10,
    Milliseconds = 1 << 11,
    Seconds = 1 << 12,
    Minutes = 1 << 13,
    Hours = 1 << 14,
    Utc = 1 << 15,
    Rider = 1 << 16,
    Category = 1 << 17,
    Unrelated = 1 << 18,
    Unknown = 1 << 19,
}

/// <summary>Reads a column's name word by word, in several languages, whether or not the words are set apart.</summary>
internal static class ColumnMeaning
{
    private const int LongestName = 80;

    private static readonly Dictionary<string, Sense> Words = Index(
        (
            Sense.Start,
            "start started starting begin from origin source departure depart departed checkout out unlock unlocked unplug pickup "
                + "inicio inicial origen origem retiro retirada salida partida desenganche debut origine von abfahrt beginn ausleihe ausleih "
                + "entlehn partenza inizio prelievo vertrek lahto fra wynajmu wypozyczenia 대여 시작 借車 借车"
        ),
        (
            Sense.End,
            "end ended ending stop stopped finish finished to until destination dest return returned arrival arrive arrived checkin "
                + "lock locked plug dropoff fin final destino arribo llegada enganche devolucion devolucao fim chegada arrivee retour ende bis "
                + "nach ziel ankunft ruckgabe rueckgabe arrivo fine destinazione riconsegna eind aankomst paluu slutt slut til zwrotu 반납 종료 還車 还车"
        ),
        (Sense.Rental, "rental rent hire"),
        (
            Sense.Time,
            "time date datetime timestamp ts dt at day hour fecha hora data horario heure zeit zeitpunkt datum uhrzeit ora orario tijd "
                + "aika tid tidspunkt czas godzina 일시 일자 시간 時間 时间 日期"
        ),
        (
            Sense.Station,
            "station stn terminal kiosk hub place location zone emplacement estacion estacao estacio stazione stasjon asema stacja "
                + "standort ort borne 대여소 站"
        ),
        (Sense.Id, "id number num no nr code pk uid key numero nummer codigo codice 번호"),
        (Sense.Name, "name nombre nome nom naam navn nimi nazwa 명"),
        (Sense.Latitude, "lat latitude latitud"),
        (Sense.Longitude, "lon lng long longitude longitud"),
        (Sense.Duration, "duration elapsed duracion duracao duree dauer durata duur kesto varighet tiempo trwania"),
        (Sense.Trip, "trip ride journey travel viaje recorrido viagem trajet fahrt viaggio 이용"),
        (Sense.Milliseconds, "ms millis milliseconds"),
        (Sense.Seconds, "s sec secs seconds segundos secondes sekunden secondi"),
        (Sense.Minutes, "min mins minutes minutos minuten minuti 분"),
        (Sense.Hours, "hours hrs"),
        (Sense.Utc, "utc gmt"),
        (
            Sense.Rider,
            "user member membership rider customer passholder subscriber subscription account card birth gender age zip home email "
                + "phone usuario usager kunde nutzer utente"
        ),
        (Sense.Category, "type role category casual tipo typ rolle"),
        (Sense.Unrelated, "bike bici bicycle velo vehicle plan address battery dock slot 거치대"),
        (Sense.None, "of the de del di du da do d la local total ciclo short epoch unix")
    );

    public static Sense Of(string name)
    {
        if (name.Length > LongestName)
            return Sense.Unknown;
        var sense = OfRun(Spelling.Plain(name))
            ?? Spelling.Words(name).Aggregate(Sense.None, (sum, word) => Join(sum, OfRun(word) ?? Sense.Unknown));
        // "Rental place" is where a trip starts, but "Rental id" is the trip's own.
        return
            sense.HasFlag(Sense.Rental)
            && !sense.HasAny(Sense.Start | Sense.End)
            && sense.HasAny(Sense.Station | Sense.Time)
            && !sense.HasAny(Sense.Duration | Sense.Seconds | Sense.Minutes)
            ? sense | Sense.Start
            : sense;
    }

    public static bool HasAny(this Sense sense, Sense wanted) => (sense & wanted) != 0;

    /// <summary>The sense of letters that are known words from first to last, the longest first. Null if they are not.</summary>
    private static Sense? OfRun(string run)
    {
        var from = new Sense?[run.Length + 1];
        from[run.Length] = Sense.None;
        var words = Words.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var start = run.Length - 1; start >= 0; start--)
        {
            for (var end = run.Length; end > start && from[start] is null; end--)
            {
                if (from[end] is { } rest && words.TryGetValue(run.AsSpan(start..end), out var word))
                    from[start] = Join(word, rest);
            }
        }
        return from[0];
    }

    // The first side named holds, as in "start stop id".
    private static Sense Join(Sense first, Sense rest) =>
        first | (first.HasAny(Sense.Start | Sense.End) ? rest & ~(Sense.Start | Sense.End) : rest);

    private static Dictionary<string, Sense> Index(params (Sense Sense, string Words)[] groups)
    {
        var index = new Dictionary<string, Sense>(StringComparer.Ordinal);
        foreach (var (sense, words) in groups)
        {
            foreach (var word in words.Split(' '))
                index.Add(word, sense);
        }
        return index;
    }
}
