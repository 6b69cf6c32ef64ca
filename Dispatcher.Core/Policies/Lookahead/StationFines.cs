using System.Numerics;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>One station's expected fines at one epoch, given the stock of the stations around it.</summary>
internal sealed class StationFines(int scopes)
{
    /// <summary>By scope. Null where the station is in no cluster.</summary>
    public FineExposure?[] Exposures { get; set; } = [];

    /// <summary>By scope, how likely the other stations of its clusters are to be out.</summary>
    public OutChances[] OthersOut { get; } = new OutChances[scopes];

    public float At(int slot, int bikes) => From(slot, bikes)[0];

    /// <summary>For a run of stocks. It may read past the highest.</summary>
    public Vector<float> From(int slot, int bikes)
    {
        var fines = Vector<float>.Zero;
        for (var scope = 0; scope < Exposures.Length; scope++)
        {
            if (Exposures[scope] is { } exposure)
                fines += exposure.FinesFrom(slot, bikes, OthersOut[scope]);
        }
        return fines;
    }
}
