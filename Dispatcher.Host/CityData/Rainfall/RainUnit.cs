namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>A unit of precipitation.</summary>
/// <param name="Name">As <c>--weather-unit</c> takes it.</param>
/// <param name="Endings">What a folded column name ends with to state it.</param>
internal sealed record RainUnit(string Name, string Words, double Millimetres, params string[] Endings)
{
    public static readonly RainUnit Mm = new(
        "mm",
        "millimetres",
        1,
        "mm",
        "inmm",
        "enmm",
        "millimeters",
        "millimetres",
        "mmh",
        "lm2"
    );
    public static readonly RainUnit Inch = new("in", "inches", 25.4, "in", "inch", "inches");
    public static readonly RainUnit TenthMm = new("tenth-mm", "tenths of a millimetre", 0.1, "01mm");
    public static readonly RainUnit[] All = [Mm, Inch, TenthMm, new("cm", "centimetres", 10, "cm")];

    /// <summary>
    /// For a column that states none. Gauges read to 0.01 in or 0.1 mm, and nearly everywhere a wet day brings 2 to 20 mm on
    /// average, so the digits and the size together tell the units apart.
    /// </summary>
    public static RainUnit Guess(IReadOnlyList<double> amounts, double meanWetDay) =>
        meanWetDay < 1 && amounts.Any(amount => Math.Abs(amount * 10 - Math.Round(amount * 10)) > 1e-6) ? Inch
        : meanWetDay > 25 && amounts.All(double.IsInteger) ? TenthMm
        : Mm;
}
