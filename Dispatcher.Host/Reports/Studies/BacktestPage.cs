using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Backtests;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A backtest as a page. The caveats come straight after the finding, and before the evidence.</summary>
internal static class BacktestPage
{
    public const string CaveatsTitle = "How far to trust it";

    public static string Render(Backtest backtest)
    {
        Variant[] compared = [backtest.Recorded, backtest.SameEffort];
        return ReportPage.Render(
            backtest.Recorded.City,
            subject: backtest.Study.Question,
            headline: backtest.Study.Finding,
            [.. backtest.Metrics.Except([Metric.Hours]).Select(metric => StudyPage.KeyFigureOf(compared, metric))],
            Sections(backtest, compared),
            caption: "Per day: what happened → BikeDispatch at the same effort"
        );
    }

    private static IEnumerable<ReportSection> Sections(Backtest backtest, Variant[] compared)
    {
        yield return new ReportSection(
            CaveatsTitle,
            "Only a pilot can prove the gain. Read the finding with these limits.",
            Html.List(backtest.Caveats)
        );
        var series = backtest.Study.Variants.Select(variant => new DailySeries(
            variant.Label,
            [.. variant.Result.Days.Select(Metric.Hours.Of)]
        ));
        yield return new ReportSection(
            "Day by day",
            "The simulation starts from the real stock, so the gain may take some days to build up.",
            DailyBars.Render("Hours empty or full", backtest.Dates, [.. series])
        );
        var (header, rows) = BacktestTables.Means(backtest);
        yield return new ReportSection(
            "The figures",
            "Each change is from what happened, on the same days, ± its 95% confidence interval. "
                + "The two checks run the same simulation without BikeDispatch.",
            ReportPage.Table(header, rows)
        );
        if (backtest.Study.HasServiceRules)
            yield return FinesSection.Of(backtest.Study, compared);
        yield return WorstStationsSection.Of(compared, showsLost: false);
        yield return new ReportSection(
            "Assumptions",
            "The simulation rests on the following.",
            Html.List(backtest.Study.Assumptions)
        );
    }
}
