namespace BikeDispatch.Demand.Fitting;

/// <summary>A forecast's errors, per station, hour and side. Lower is better.</summary>
internal sealed record ForecastError(string Method, double Deviance, double AbsoluteError);
