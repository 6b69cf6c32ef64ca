using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>The words with which operators say that a station is not in use.</summary>
internal static class StatusWords
{
    public const string PlannedOrRetiredReason = "planned or retired";
    public const string NotInServiceReason = "not in service";

    private static readonly string[] PlannedOrRetired = Split(
        "planned planning proposed future comingsoon underconstruction notinstalled uninstalled retired removed "
            + "decommissioned endoflife deleted dismantled archived permanentlyclosed closedpermanently "
            + "prevue prevu enprojet supprimee supprime geplant abgebaut stillgelegt pianificata dismessa rimossa "
            + "planificada retirada baja"
    );

    private static readonly string[] NotInService = Split(
        "notinservice outofservice outoforder inactive notactive closed close temporarilyclosed disabled offline "
            + "suspended unavailable maintenance undermaintenance inmaintenance notoperational nonoperational "
            + "false no ferme fermee horsservice inactif geschlossen inaktiv ausserbetrieb außerbetrieb chiusa chiuso "
            + "fuoriservizio nonattiva inattiva cerrada cerrado fueradeservicio inactiva inactivo inativa"
    );

    private static readonly string[] No = Split("0 false no n non nein");

    /// <summary>Why to set aside a station with this status. Null if it is in use, or the words are unknown.</summary>
    public static string? ReasonFor(string? status)
    {
        var folded = Spelling.FoldWithoutAccents(status);
        if (PlannedOrRetired.Contains(folded))
            return PlannedOrRetiredReason;
        return NotInService.Contains(folded) ? NotInServiceReason : null;
    }

    public static bool IsNotInUse(string status) => ReasonFor(status) is not null;

    public static bool IsNo(string flag) => No.Contains(Spelling.Fold(flag));

    private static string[] Split(string words) => words.Split(' ');
}
