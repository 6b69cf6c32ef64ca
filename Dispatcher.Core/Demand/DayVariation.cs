namespace BikeDispatch.Demand;

/// <summary>How real days differ from days on which every rider comes independently. No policy uses this.</summary>
/// <param name="LevelSpread">The relative standard deviation of a day's trips, beyond chance.</param>
/// <param name="Balancing">
/// How fast a station's chance surplus is undone: each bike too many makes an arrival less likely by about this share.
/// </param>
internal sealed record DayVariation(float LevelSpread, float Balancing)
{
    public const float MostLevelSpread = 2;
    public const float MostBalancing = 1;
}
