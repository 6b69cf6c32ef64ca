using System.Buffers;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>A trip's length, in a file that gives no end time or a rounded one.</summary>
/// <param name="SecondsPerUnit">For a cell that holds a bare number.</param>
/// <param name="GuessedUnit">The unit's name, if it had to be guessed from the values.</param>
internal sealed record DurationColumn(int Cell, double SecondsPerUnit, string? GuessedUnit = null)
{
    private const double SecondsPerMillisecond = 0.001;

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789., ");

    public static DurationColumn Of(int cell, Meaning meaning, IEnumerable<string> sample)
    {
        if (meaning.HasAny(Meaning.Milliseconds))
            return new(cell, SecondsPerMillisecond);
        if (meaning.HasAny(Meaning.Seconds))
            return new(cell, SecondsPerUnit: 1);
        if (meaning.HasAny(Meaning.Minutes))
            return new(cell, Seconds.PerMinute);
        if (meaning.HasAny(Meaning.Hours))
            return new(cell, Seconds.PerHour);
        return WithGuessedUnit(cell, sample);
    }

    /// <summary>Reads a number, <c>0:24:50</c>, <c>24:50</c> or <c>1h 24m 50s</c>.</summary>
    public bool TryRead(Table row, out long seconds)
    {
        var text = row[Cell];
        var total = SecondsIn(text);
        seconds = (long)Math.Round(total);
        return !text.IsEmpty && !double.IsNaN(total) && Math.Abs(total) < int.MaxValue;
    }

    /// <summary>NaN if the text is no duration.</summary>
    public double SecondsIn(ReadOnlySpan<char> text)
    {
        if (NumberText.TryParse(text, out var number))
            return number * SecondsPerUnit;
        return text.Contains(':') ? ParseWithColons(text) : ParseWithUnits(text);
    }

    /// <summary>A typical ride takes about ten minutes, so the median value shows the unit.</summary>
    private static DurationColumn WithGuessedUnit(int cell, IEnumerable<string> sample)
    {
        var numbers = sample
            .Select(text => NumberText.TryParse(text, out var number) ? number : 0)
            .Where(number => number > 0)
            .Order()
            .ToList();
        if (numbers.Count == 0)
            return new(cell, SecondsPerUnit: 1);
        var median = numbers[numbers.Count / 2];
        return median switch
        {
            < 90 => new(cell, Seconds.PerMinute, "minutes"),
            < 20_000 => new(cell, SecondsPerUnit: 1, "seconds"),
            _ => new(cell, SecondsPerMillisecond, "milliseconds"),
        };
    }

    private static double ParseWithColons(ReadOnlySpan<char> text)
    {
        var total = 0.0;
        foreach (var part in text.Split(':'))
        {
            if (!NumberText.TryParse(text[part], out var number))
                return double.NaN;
            total = 60 * total + number;
        }
        return total;
    }

    private static double ParseWithUnits(ReadOnlySpan<char> text)
    {
        var total = 0.0;
        while (!text.IsEmpty)
        {
            var unitAt = text.IndexOfAnyExcept(NumberCharacters);
            if (unitAt <= 0 || !NumberText.TryParse(text[..unitAt], out var number))
                return double.NaN;
            total += number * SecondsOfUnit(text[unitAt]);
            var rest = text[unitAt..];
            var nextNumberAt = rest.IndexOfAnyInRange('0', '9');
            text = nextNumberAt < 0 ? [] : rest[nextNumberAt..];
        }
        return total;
    }

    private static double SecondsOfUnit(char firstLetter) =>
        char.ToLowerInvariant(firstLetter) switch
        {
            'd' => Seconds.PerDay,
            'h' => Seconds.PerHour,
            'm' => Seconds.PerMinute,
            's' => 1,
            _ => double.NaN,
        };
}
