using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Reads a column's name word by word, in several languages, even if the words are run together.</summary>
internal static class ColumnMeaning
{
    private const int LongestName = 80;

    private static readonly Dictionary<string, Meaning> Words = IndexWords(
        (
            Meaning.Start,
            "start started starting begin from origin source departure depart departed checkout out "
                + "unlock unlocked unplug pickup inicio inicial origen origem retiro retirada salida partida "
                + "desenganche debut origine von abfahrt beginn ausleihe ausleih entlehn partenza inizio "
                + "prelievo vertrek lahto fra wynajmu wypozyczenia 대여 시작 借車 借车"
        ),
        (
            Meaning.End,
            "end ended ending stop stopped finish finished to until destination dest return returned "
                + "arrival arrive arrived checkin lock locked plug dropoff fin final destino arribo llegada "
                + "enganche devolucion devolucao fim chegada arrivee retour ende bis nach ziel ankunft ruckgabe "
                + "rueckgabe arrivo fine destinazione riconsegna eind aankomst paluu slutt slut til zwrotu 반납 "
                + "종료 還車 还车"
        ),
        (Meaning.Rental, "rental rent hire"),
        (
            Meaning.Time,
            "time date datetime timestamp ts dt at day hour fecha hora data horario heure zeit zeitpunkt "
                + "datum uhrzeit ora orario tijd aika tid tidspunkt czas godzina 일시 일자 시간 時間 时间 日期"
        ),
        (
            Meaning.Station,
            "station stn terminal kiosk hub place location zone emplacement estacion estacao estacio "
                + "stazione stasjon asema stacja standort ort borne 대여소 站"
        ),
        (Meaning.Id, "id number num no nr code pk uid key numero nummer codigo codice 번호"),
        (Meaning.Name, "name nombre nome nom naam navn nimi nazwa 명"),
        (Meaning.Latitude, "lat latitude latitud"),
        (Meaning.Longitude, "lon lng long longitude longitud"),
        (Meaning.Duration, "duration elapsed duracion duracao duree dauer durata duur kesto varighet tiempo trwania"),
        (Meaning.Trip, "trip ride journey travel viaje recorrido viagem trajet fahrt viaggio 이용"),
        (Meaning.Milliseconds, "ms millis milliseconds"),
        (Meaning.Seconds, "s sec secs seconds segundos secondes sekunden secondi"),
        (Meaning.Minutes, "min mins minutes minutos minuten minuti 분"),
        (Meaning.Hours, "hours hrs"),
        (Meaning.Utc, "utc gmt"),
        (
            Meaning.Rider,
            "user member membership rider customer passholder subscriber subscription account card birth "
                + "gender age zip home email phone usuario usager kunde nutzer utente"
        ),
        (Meaning.Category, "type role category casual tipo typ rolle"),
        (Meaning.Unrelated, "bike bici bicycle velo vehicle plan address battery dock slot priority 거치대"),
        (Meaning.None, "of the de del di du da do d la local total ciclo short epoch unix")
    );

    public static Meaning Of(string name)
    {
        if (name.Length > LongestName)
            return Meaning.Unknown;
        var meaning = OfJoinedWords(Spelling.FoldWithoutAccents(name)) ?? OfSeparateWords(name);
        // "Rental place" is where a trip starts, but "Rental id" and "Rental duration" are about the whole trip.
        var rentalMeansStart =
            meaning.HasAny(Meaning.Rental)
            && meaning.HasAny(Meaning.Station | Meaning.Time)
            && !meaning.HasAny(Meaning.AnyEnd | Meaning.Duration | Meaning.Seconds | Meaning.Minutes);
        return rentalMeansStart ? meaning | Meaning.Start : meaning;
    }

    public static bool HasAny(this Meaning meaning, Meaning wanted) => (meaning & wanted) != 0;

    private static Meaning OfSeparateWords(string name)
    {
        var meaning = Meaning.None;
        foreach (var word in Spelling.Words(name))
            meaning = Combine(meaning, OfJoinedWords(word) ?? Meaning.Unknown);
        return meaning;
    }

    /// <summary>Cuts letters into known words, preferring long ones. Null if some letters would be left over.</summary>
    private static Meaning? OfJoinedWords(string letters)
    {
        // meaningFrom[i] is the meaning of the letters from i to the end.
        var meaningFrom = new Meaning?[letters.Length + 1];
        meaningFrom[letters.Length] = Meaning.None;
        var words = Words.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var start = letters.Length - 1; start >= 0; start--)
        {
            for (var end = letters.Length; end > start && meaningFrom[start] is null; end--)
            {
                if (meaningFrom[end] is { } rest && words.TryGetValue(letters.AsSpan(start..end), out var word))
                    meaningFrom[start] = Combine(word, rest);
            }
        }
        return meaningFrom[0];
    }

    /// <summary>Of two words for an end, the first counts: "start stop id" is about the start.</summary>
    private static Meaning Combine(Meaning first, Meaning rest) =>
        first.HasAny(Meaning.AnyEnd) ? first | (rest & ~Meaning.AnyEnd) : first | rest;

    private static Dictionary<string, Meaning> IndexWords(params (Meaning Meaning, string Words)[] groups)
    {
        var index = new Dictionary<string, Meaning>(StringComparer.Ordinal);
        foreach (var (meaning, words) in groups)
        {
            foreach (var word in words.Split(' '))
                index.Add(word, meaning);
        }
        return index;
    }
}
