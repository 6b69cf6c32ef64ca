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
    private const double LongestTypicalRide = 2 * Seconds.PerHour;

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789., ");

    private static readonly char[] UnitLetters = [.. "abcdefghijklmnopqrstuvwxyz. "];

    /// <summary>Null if both a point and a comma mark decimals.</summary>
    private char? ThousandsMark { get; init; }

    /// <param name="mark">The one of point and comma that such a file does not usually have before decimals.</param>
    public static DurationColumn Of(int cell, Meaning meaning, List<string> sample, char mark)
    {
        var plain = WithUnit(cell, meaning, MedianOf(sample, thousandsMark: null));
        var otherMark = mark == ',' ? '.' : ',';
        var likelyMark = MarksOnlyThousands(otherMark, sample, plain) ? otherMark : mark;
        if (sample.Exists(text => HasDecimalsAfter(likelyMark, text.TrimEnd(UnitLetters))))
            return plain;
        var column = WithUnit(cell, meaning, MedianOf(sample, likelyMark)) with { ThousandsMark = likelyMark };
        // 12,500 minutes is no typical ride, so such a column has three decimals.
        var seconds = sample.Select(text => column.SecondsIn(text)).Where(seconds => seconds > 0).Order().ToList();
        return seconds.Count > 0 && seconds[seconds.Count / 2] is >= Seconds.PerMinute and <= LongestTypicalRide
            ? column
            : plain;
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
        if (NumberText.TryParse(text, ThousandsMark, out var number))
            return number * SecondsPerUnit;
        return text.Contains(':') ? ParseWithColons(text) : ParseWithUnits(text);
    }

    /// <summary>Among whole seconds under 1,000, a value such as 1.200 is not a ride of one second.</summary>
    private static bool MarksOnlyThousands(char mark, List<string> sample, DurationColumn plain)
    {
        var grouped = sample.FindAll(text => NumberText.IsInGroupsOfThree(text, mark));
        return grouped.Count > 0
            && grouped.TrueForAll(text => plain.SecondsIn(text) < Seconds.PerMinute)
            && plain.SecondsPerUnit <= 1
            && sample.Except(grouped).All(text => text.Length <= 3 && NumberText.IsAllDigits(text));
    }

    private static bool HasDecimalsAfter(char mark, string text) =>
        text.LastIndexOf(mark) is >= 0 and var at
        && at == text.AsSpan().LastIndexOfAny('.', ',')
        && !NumberText.IsInGroupsOfThree(text, mark);

    /// <summary>Of the numbers above 0. It is 0 if there is none.</summary>
    private static double MedianOf(List<string> sample, char? thousandsMark)
    {
        var numbers = sample
            .Select(text => NumberText.TryParse(text, thousandsMark, out var number) ? number : 0)
            .Where(number => number > 0)
            .Order()
            .ToList();
        return numbers.Count == 0 ? 0 : numbers[numbers.Count / 2];
    }

    private static DurationColumn WithUnit(int cell, Meaning meaning, double median)
    {
        if (meaning.HasAny(Meaning.Milliseconds))
            return new(cell, SecondsPerMillisecond);
        if (meaning.HasAny(Meaning.Seconds))
            return new(cell, SecondsPerUnit: 1);
        if (meaning.HasAny(Meaning.Minutes))
            return new(cell, Seconds.PerMinute);
        if (meaning.HasAny(Meaning.Hours))
            return new(cell, Seconds.PerHour);
        // A typical ride takes about ten minutes, so the median value shows the unit.
        return median switch
        {
            0 => new(cell, SecondsPerUnit: 1),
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

    private double ParseWithUnits(ReadOnlySpan<char> text)
    {
        var total = 0.0;
        while (!text.IsEmpty)
        {
            var unitAt = text.IndexOfAnyExcept(NumberCharacters);
            if (unitAt <= 0 || !NumberText.TryParse(text[..unitAt].Trim(), ThousandsMark, out var number))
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
