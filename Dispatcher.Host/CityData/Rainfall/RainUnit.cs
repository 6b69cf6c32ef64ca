namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>A unit of precipitation.</summary>
/// <param name="Name">As <c>--weather-unit</c> takes it.</param>
/// <param name="LongName">As messages show it.</param>
/// <param name="Endings">What a folded column name ends with to state it.</param>
internal sealed record RainUnit(string Name, string LongName, double Millimetres, string[] Endings)
{
    public static readonly RainUnit Mm = new(
        "mm",
        "millimetres",
        Millimetres: 1,
        ["mm", "inmm", "enmm", "millimeters", "millimetres", "mmh", "lm2"]
    );

    public static readonly RainUnit Inch = new("in", "inches", Millimetres: 25.4, ["in", "inch", "inches"]);
    public static readonly RainUnit TenthMm = new("tenth-mm", "tenths of a millimetre", Millimetres: 0.1, ["01mm"]);
    public static readonly RainUnit Cm = new("cm", "centimetres", Millimetres: 10, ["cm"]);
    public static readonly RainUnit[] All = [Mm, Inch, TenthMm, Cm];

    /// <summary>
    /// For a column that states no unit. Gauges read to 0.01 in or 0.1 mm, and nearly everywhere a wet day brings 2 to
    /// 20 mm on average. So the number of decimals and the size together show the unit.
    /// </summary>
    public static RainUnit Guess(IReadOnlyList<double> amounts, double meanWetDay)
    {
        if (meanWetDay < 1 && amounts.Any(HasHundredths))
            return Inch;
        if (meanWetDay > 25 && amounts.All(double.IsInteger))
            return TenthMm;
        return Mm;
    }

    private static bool HasHundredths(double amount) => Math.Abs(amount * 10 - Math.Round(amount * 10)) > 1e-6;
}
