using System.Buffers;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>A trip's length, in a file that gives no end time.</summary>
/// <param name="Unit">The seconds in one of a bare number.</param>
/// <param name="Guess">The unit's name, if the column's own does not give it.</param>
internal sealed record DurationColumn(int Cell, double Unit, string? Guess = null)
{
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789., ");

    public static DurationColumn Of(int cell, Sense sense, IEnumerable<string> sample)
    {
        if (sense.HasAny(Sense.Milliseconds))
            return new(cell, 0.001);
        if (sense.HasAny(Sense.Seconds | Sense.Minutes | Sense.Hours))
        {
            return new(
                cell,
                sense.HasAny(Sense.Seconds) ? 1
                    : sense.HasAny(Sense.Minutes) ? Seconds.PerMinute
                    : Seconds.PerHour
            );
        }
        // A typical ride takes some ten minutes, which tells the units well apart.
        var numbers = sample
            .Select(text => NumberText.TryParse(text, out var number) ? number : 0)
            .Where(number => number > 0)
            .Order()
            .ToList();
        return numbers.Count == 0
            ? new(cell, 1)
            : numbers[numbers.Count / 2] switch
            {
                < 90 => new(cell, Seconds.PerMinute, "minutes"),
                < 20_000 => new(cell, 1, "seconds"),
                _ => new(cell, 0.001, "milliseconds"),
            };
    }

    /// <summary>Reads a number, <c>0:24:50</c>, <c>24:50</c> or <c>1h 24m 50s</c>.</summary>
    public bool TryRead(Table row, out long seconds)
    {
        var text = row[Cell];
        var total =
            NumberText.TryParse(text, out var number) ? number * Unit
            : text.Contains(':') ? OfClock(text)
            : OfWords(text);
        seconds = (long)Math.Round(total);
        return !text.IsEmpty && Math.Abs(total) < int.MaxValue;
    }

    private static double OfClock(ReadOnlySpan<char> text)
    {
        var total = 0.0;
        foreach (var part in text.Split(':'))
            total = NumberText.TryParse(text[part], out var number) ? 60 * total + number : double.NaN;
        return total;
    }

    private static double OfWords(ReadOnlySpan<char> text)
    {
        var total = 0.0;
        while (!text.IsEmpty)
        {
            var unit = text.IndexOfAnyExcept(NumberCharacters);
            if (unit <= 0 || !NumberText.TryParse(text[..unit], out var number))
                return double.NaN;
            total +=
                number
                * char.ToLowerInvariant(text[unit]) switch
                {
                    'd' => Seconds.PerDay,
                    'h' => Seconds.PerHour,
                    'm' => Seconds.PerMinute,
                    's' => 1,
                    _ => double.NaN,
                };
            text = text[unit..].IndexOfAnyInRange('0', '9') is >= 0 and var next ? text[(unit + next)..] : default;
        }
        return total;
    }
}
