using NodaTime;

namespace BikeDispatch.Demand.Refitting;

/// <summary>What a <see cref="ModelTrial"/> found.</summary>
internal abstract record TrialResult
{
    public sealed record TooFewDays(int WholeDays, int Needed) : TrialResult;

    /// <param name="Days">From the first judging day to the last. The candidate was fitted on none of them.</param>
    public sealed record Judged(DemandModel Candidate, DateInterval Days, double CandidateError, double CurrentError)
        : TrialResult
    {
        /// <summary>A share of the error. A model and its own rounded file differ by less than this.</summary>
        private const double Tie = 1e-3;

        /// <summary>If so, the trial favours the model in use.</summary>
        public bool CurrentSawTheDays { get; init; }

        public bool IsBetter => CandidateError < CurrentError * (1 - Tie);

        public bool IsWorse => CandidateError > CurrentError * (1 + Tie);

        /// <summary>The figures, as a sentence for the user.</summary>
        public string Comparison =>
            $"On {TextOf(Days)}, a model fitted on {TextOf(Candidate.FittedOn!)} had a forecast error of "
            + $"{CandidateError:0.000}, against {CurrentError:0.000}.";

        private static string TextOf(DateInterval days) =>
            days.Length == 1 ? $"{days.Start:uuuu-MM-dd}" : $"{days.Start:uuuu-MM-dd} to {days.End:uuuu-MM-dd}";
    }
}
