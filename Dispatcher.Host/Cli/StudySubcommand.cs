using System.CommandLine;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Cli;

/// <summary>What the command of every study does: it opens the city, runs the study and prints it.</summary>
/// <param name="onlyPolicy">The policy of a study that cannot use any other.</param>
internal sealed class StudySubcommand(Terminal terminal, Sampling? defaultSampling = null, string? onlyPolicy = null)
{
    private readonly Option<string?> city = new("--city")
    {
        Description = "The city's folder. The bundled city by default.",
        HelpName = "DIR",
    };
    private readonly Option<string?> policy = new("--policy")
    {
        Description = $"The policy that drives the vans. {onlyPolicy ?? PolicyCatalog.Default} by default.",
        HelpName = "P",
    };
    private readonly ProgramOptions programs = new();
    private readonly StudyDaysOptions daysOptions = new(defaultSampling);
    private readonly StreetOption street = new();
    private readonly LearntOption learnt = new();
    private readonly ReportOptions reports = new();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<int?> threads = CommonOptions.Threads();

    public Command Build(
        string name,
        string description,
        Option[] ownOptions,
        Func<VariantRunner, ParseResult, Study> runStudy
    )
    {
        var command = new Command(name, description) { city, policy };
        programs.AddTo(command);
        foreach (var option in ownOptions)
            command.Add(option);
        daysOptions.AddTo(command);
        street.AddTo(command);
        learnt.AddTo(command);
        reports.AddTo(command);
        command.Add(json);
        command.Add(threads);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, runStudy, cancellation), cancellation));
        return command;
    }

    private void Run(
        ParseResult parsed,
        Func<VariantRunner, ParseResult, Study> runStudy,
        CancellationToken cancellation
    )
    {
        using var available = programs.Read(parsed, cancellation);
        var choice = ReadPolicy(parsed, available);
        reports.Check(parsed);
        var folder = CityFolder.Open(parsed.GetValue(city), terminal.Log);
        var days = daysOptions.Read(parsed, folder, terminal, cancellation);
        var (forecasts, learning) = learnt.ApplyTo([street.ApplyTo(days.Forecast, parsed)], parsed);
        var runner = CreateRunner(parsed, forecasts[0], choice, days.Days, cancellation);
        var policyName = onlyPolicy ?? choice.Name;
        var study = WithCommonAssumptions(runStudy(runner, parsed), runner, policyName, days).WithLearnt(learning);
        var baselineRunner = onlyPolicy is null ? runner : runner with { Policy = PolicyCatalog.Find(onlyPolicy) };
        study = SampledDaysCheck.AddTo(study, baselineRunner, parsed.GetValue(city), StudyDaysOptions.ForRecordedDays);
        study = study.WithPrograms(available.Started);
        if (parsed.GetValue(json))
            JsonOutput.Print(terminal, WriteJson);
        else
            StudyOutput.Print(terminal.Out, study);
        ProgramOutput.WarnOfCorrections(terminal, available.Started);
        reports.Write(parsed, study, terminal);

        void WriteJson(Utf8JsonWriter writer)
        {
            StudyJson.Write(writer, study, policyName);
            ProgramOutput.WriteJson(writer, available.Started);
        }
    }

    private PolicyChoice ReadPolicy(ParseResult parsed, AvailablePolicies available)
    {
        var choice = available.ForStudy(parsed.GetValue(policy), onlyPolicy ?? PolicyCatalog.Default);
        if (
            onlyPolicy is not null
            && !choice.IsProgram
            && !choice.Name.StartsWith(onlyPolicy, StringComparison.Ordinal)
        )
        {
            terminal.Log.Warn(
                $"This study compares the settings of {onlyPolicy}, so --policy {choice.Name} is not used."
            );
        }
        return choice;
    }

    private VariantRunner CreateRunner(
        ParseResult parsed,
        Forecast forecast,
        PolicyChoice choice,
        ISimulatedDays days,
        CancellationToken cancellation
    )
    {
        var evaluation = new Evaluation
        {
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            Cancellation = cancellation,
        };
        return new VariantRunner(forecast, choice, days, (title, trials) =>
            ProgressBar.Evaluate(terminal, title, trials, evaluation)
        );
    }

    private static Study WithCommonAssumptions(Study study, VariantRunner runner, string policyName, StudyDays days)
    {
        var policyAndDays = $"Policy {policyName}, on {AssumptionText.OfDays(days.Days, runner.Forecast)}";
        return study with
        {
            Assumptions = [.. study.Assumptions, policyAndDays, .. days.Notes, .. AssumptionText.OfCity(runner.City)],
        };
    }
}
