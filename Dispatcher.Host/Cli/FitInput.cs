using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>What <c>fit</c> read, from trips or from counts, and how to print an account of it.</summary>
/// <param name="Days">Gives the days with riders, with this weather.</param>
/// <param name="Complete">Adds to the fitted rates what else this kind of input tells.</param>
internal sealed record FitInput(
    Func<IReadOnlyDictionary<LocalDate, Weather>?, List<RecordedDay>> Days,
    Availability? Availability,
    Func<DemandModel, DemandModel> Complete,
    Action<TextWriter> WriteText,
    Action<Utf8JsonWriter> WriteJson
)
{
    /// <summary>Only for a journal, whose model is judged on them. Other counts may be too large to keep.</summary>
    public CountHistory? Counts { get; init; }

    public static FitInput OfTrips(History history, TripCounts tally, CountHistory? counts)
    {
        if (history.Days().Count == 0)
        {
            throw new InputException(
                "--trips: no trip could be used, so there is nothing to fit. See how the files are read with --inspect."
            );
        }
        var availability = counts is null ? null : ObservedDemand.AvailabilityIn(counts);
        return new(history.Days, availability, Complete, Text, Json);

        DemandModel Complete(DemandModel rates)
        {
            // The counts correct the rates, so a backtest must not take their days for unseen.
            var seen = rates.FittedOn!;
            var lastDay = counts is null ? seen.End : counts.Days.Append(seen.End).Max();
            return rates with { Journeys = history.Journeys(), FittedOn = new DateInterval(seen.Start, lastDay) };
        }

        void Text(TextWriter output)
        {
            tally.WriteText(output);
            if (counts is not null)
                output.WriteLine($"Read {counts.ReadingCount} counts.");
        }

        void Json(Utf8JsonWriter json)
        {
            tally.WriteJson(json);
            if (counts is not null)
                json.WriteNumber("counts", counts.ReadingCount);
        }
    }

    /// <param name="option">The option that named the counts.</param>
    public static FitInput OfCounts(string option, ReadCounts read, ILogger log, CancellationToken cancellation)
    {
        var observed = new ObservedDemand(read.History, cancellation: cancellation);
        if (observed.Rentals + observed.Returns == 0)
        {
            throw new InputException(
                $"{option}: it shows no rental or return, so there is nothing to fit. "
                    + "The counts must cover some days, and change as riders come and go."
            );
        }
        if (observed.WholeDayCount == 0)
        {
            log.Warn(
                $"{option}: it covers no whole day, so the hours that it missed get next to no demand. "
                    + "Fit again after some days. Until then, the city is better off with no demand.json."
            );
        }
        else if (observed.PartialDayCount > 0)
        {
            log.Warn($"{option}: {observed.PartialDayCount} day(s) that it covers only in part are left out.");
        }

        var account = new CountsAccount(read, observed);
        return new(
            observed.Days,
            observed.Availability,
            observed.WithHiddenRiders,
            account.WriteText,
            account.WriteJson
        );
    }
}
