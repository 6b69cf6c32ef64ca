using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>The words with which operators say that a station is not in use.</summary>
internal static class StatusWords
{
    public const string PlannedOrRetiredReason = "planned or retired";
    public const string NotInServiceReason = "not in service";

    private const int LongestPhrase = 4;

    private static readonly string[] PlannedOrRetired = Split(
        "planned planning proposed future comingsoon underconstruction notinstalled uninstalled retired removed "
            + "decommissioned endoflife deleted dismantled archived permanentlyclosed closedpermanently "
            + "prevue prevu enprojet supprimee supprime geplant abgebaut stillgelegt pianificata dismessa rimossa "
            + "planificada retirada baja"
    );

    private static readonly string[] NotInService = Split(
        "notinservice outofservice outoforder inactive notactive closed disabled offline "
            + "suspended unavailable maintenance undermaintenance inmaintenance notoperational nonoperational "
            + "cls ferme fermee horsservice inactif geschlossen inaktiv ausserbetrieb außerbetrieb chiusa chiuso "
            + "fuoriservizio nonattiva inattiva cerrada cerrado fueradeservicio inactiva inactivo inativa"
    );

    /// <summary>These count only as the whole status, because "No faults" and "Close to full" are in service.</summary>
    private static readonly string[] NotInServiceAlone = Split("false no close");

    private static readonly string[] Qualifiers = Split("temporarily temporary temp currently seasonally station");

    private static readonly string[] Yes = Split("1 true yes y oui ja si");

    private static readonly string[] No = Split("0 false no n non nein");

    /// <summary>Why to set aside a station with this status. Null if it is in use, or the words are unknown.</summary>
    public static string? ReasonFor(string? status)
    {
        // A remark may follow, as in "Closed for roadworks" or "Removed 2019".
        var words = Spelling.Words(status ?? "").SkipWhile(Qualifiers.Contains).Take(LongestPhrase).ToList();
        var beginnings = words.Select((_, last) => string.Concat(words.Take(last + 1))).ToList();
        if (beginnings.Exists(PlannedOrRetired.Contains))
            return PlannedOrRetiredReason;
        var isOut = beginnings.Exists(NotInService.Contains) || NotInServiceAlone.Contains(Spelling.Fold(status));
        return isOut ? NotInServiceReason : null;
    }

    public static bool IsNotInUse(string status) => ReasonFor(status) is not null;

    public static bool IsNo(string flag) => No.Contains(Spelling.Fold(flag));

    public static bool IsYes(string flag) => Yes.Contains(Spelling.FoldWithoutAccents(flag));

    private static string[] Split(string words) => words.Split(' ');
}
