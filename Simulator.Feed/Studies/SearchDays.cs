using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;

namespace BikeDispatch.Feed.Studies;

/// <summary>
/// The best of many tries was partly lucky. So a search chooses on some days, and its figures come from others.
/// </summary>
internal sealed record SearchDays(VariantRunner Choosing, VariantRunner Measuring)
{
    /// <param name="changed">The days of the week on which the search changes shifts.</param>
    /// <param name="splitSampled">For sampled days: the scenarios to choose on, and those to measure on.</param>
    public static SearchDays Of(
        VariantRunner runner,
        ShiftDays changed,
        Func<Sampling, (Sampling Choosing, Sampling Measuring)> splitSampled
    )
    {
        if (runner.Days is not RecordedDays recorded)
        {
            var (choosing, measuring) = splitSampled((Sampling)runner.Days);
            return new SearchDays(runner with { Days = choosing }, runner with { Days = measuring });
        }

        var anyShift = new Shift(default, default, changed);
        if (recorded.Days > 1)
        {
            var (earlier, later) = recorded.Split();
            if (HasChangedDay(earlier) && HasChangedDay(later))
                return new SearchDays(runner with { Days = earlier }, runner with { Days = later });
        }
        throw new InputException(
            "This study chooses on the first half of the recorded days and measures on the second. "
                + $"Each half needs a day with the shifts that it changes ({StudyText.Days(changed)}), "
                + $"and there is none in one half of {AssumptionText.OfDates(recorded)}. "
                + "Give two weeks or more with --from and --to."
        );

        bool HasChangedDay(RecordedDays half) => half.Dates.Any(date => anyShift.StartsOn(date, runner.City.Calendar));
    }

    /// <summary>Other scenarios of the same kind.</summary>
    public static Sampling Fresh(Sampling sampling, int count) =>
        sampling with
        {
            Seed = unchecked(sampling.Seed + 1),
            Count = count,
        };

    /// <summary>For the assumptions.</summary>
    public string Describe()
    {
        var warmUp = Measuring.Days is RecordedDays ? " The days before those are their warm-up." : "";
        return $"The search chose on {Name(Choosing)}. "
            + $"The figures come from {Name(Measuring)}, which it did not see.{warmUp}";

        static string Name(VariantRunner runner) =>
            runner.Days is Sampling sampling
                ? $"{StudyText.Count(sampling.Count, "scenario")} (seed {sampling.Seed})"
                : AssumptionText.OfDates((RecordedDays)runner.Days);
    }
}
