namespace BikeDispatch.Demand.Fitting;

/// <summary>Measures a history's <see cref="DayVariation"/>.</summary>
internal static class VariationFit
{
    public const int FewestDays = 14;

    private const int Saturday = 5;
    private const int Halvings = 20;

    /// <returns>Null if there are too few days to tell.</returns>
    public static DayVariation? Fit(int stationCount, IReadOnlyList<RecordedDay> days, Seasons seasons)
    {
        if (days.Count < FewestDays)
            return null;
        var flows = days.GroupBy(day => day.Weekday < Saturday)
            .SelectMany(sameKind => FlowsOf(stationCount, sameKind))
            .Where(flow => flow.Riders > 0)
            .ToList();
        return new DayVariation(LevelSpread(days, seasons), Balancing(flows));
    }

    /// <summary>The weather counts as part of the spread, because sampled days have none by default.</summary>
    private static float LevelSpread(IReadOnlyList<RecordedDay> days, Seasons seasons)
    {
        var weekdays = days.GroupBy(day => day.Weekday).ToList();
        double squares = 0;
        double byChance = 0;
        foreach (var weekday in weekdays)
        {
            var usualTrips = weekday.Sum(day => (double)day.Trips) / weekday.Sum(Factor);
            foreach (var day in weekday)
            {
                var expected = usualTrips * Factor(day);
                squares += Math.Pow(day.Trips / expected - 1, 2);
                byChance += 1 / expected;
            }
        }
        var variance = squares / (days.Count - weekdays.Count) - byChance / days.Count;
        return variance > 0 ? Math.Min(DayVariation.MostLevelSpread, (float)Math.Sqrt(variance)) : 0;

        double Factor(RecordedDay day) => seasons.Factor(day.Type with { Weather = Weather.Unknown });
    }

    private static StationFlow[] FlowsOf(int stationCount, IEnumerable<RecordedDay> days)
    {
        var flows = new StationFlow[stationCount];
        foreach (var day in days)
        {
            var rentals = new int[stationCount];
            var returns = new int[stationCount];
            foreach (var ends in day.Ends())
                (ends.Side == Side.Rentals ? rentals : returns)[ends.Station] += ends.Riders;
            for (var station = 0; station < stationCount; station++)
                flows[station].AddDay(rentals[station], returns[station]);
        }
        return flows;
    }

    /// <summary>The balancing at which the stations' daily net flows would vary as much as they did.</summary>
    private static float Balancing(List<StationFlow> flows)
    {
        var recorded = flows.Sum(flow => flow.SquaredDeviations);
        double least = 0;
        double most = DayVariation.MostBalancing;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (least + most) / 2;
            var expected = flows.Sum(flow => flow.SquaredDeviationsByChance * ShareLeft(middle * flow.ReturnsPerDay));
            if (expected > recorded)
                least = middle;
            else
                most = middle;
        }
        return (float)least;
    }

    /// <summary>
    /// The share of a day's variance that is left if a surplus fades at this rate a day, as in an Ornstein-Uhlenbeck
    /// process.
    /// </summary>
    private static double ShareLeft(double rate) => rate > 0 ? (1 - Math.Exp(-rate)) / rate : 1;

    /// <summary>
    /// Sums over one station's days. A day's net flow is expected to be a fixed share of its riders, so a day that is
    /// only busy, quiet or closed is no deviation.
    /// </summary>
    private struct StationFlow
    {
        private int days;
        private double net;
        private double netSquares;
        private double riderSquares;
        private double netTimesRiders;

        public double Riders { get; private set; }

        public readonly double ReturnsPerDay => (Riders + net) / 2 / days;

        public readonly double SquaredDeviations =>
            netSquares - 2 * NetShare * netTimesRiders + NetShare * NetShare * riderSquares;

        /// <summary>If each rider were a rental or a return independently of the others.</summary>
        public readonly double SquaredDeviationsByChance =>
            (1 - NetShare * NetShare) * (Riders - riderSquares / Riders);

        private readonly double NetShare => net / Riders;

        public void AddDay(int rentals, int returns)
        {
            double dayRiders = rentals + returns;
            double dayNet = returns - rentals;
            if (dayRiders == 0)
                return;
            days++;
            Riders += dayRiders;
            net += dayNet;
            netSquares += dayNet * dayNet;
            riderSquares += dayRiders * dayRiders;
            netTimesRiders += dayNet * dayRiders;
        }
    }
}
