using System.CommandLine;
using BikeDispatch.Host.Runtime;

namespace BikeDispatch.Host.Cli;

/// <summary>The options of <c>serve</c> that bound its disk and its policy's time.</summary>
internal sealed class FaultOptions
{
    private readonly Option<int?> retention = CommonOptions.Whole(
        "--retention-days",
        "Delete messages from the journal after this many days. By default they are kept.",
        1,
        36_500
    );

    private readonly Option<int?> policySeconds = CommonOptions.Whole(
        "--policy-seconds",
        $"How long the policy may take before the greedy rule stands in. {ServiceOptions.DefaultPolicySeconds} by default.",
        1,
        3_600
    );

    public static FaultOptions AddTo(Command command)
    {
        var options = new FaultOptions();
        command.Add(options.retention);
        command.Add(options.policySeconds);
        return options;
    }

    public ServiceOptions Apply(ParseResult parsed, ServiceOptions options) =>
        options with
        {
            RetentionDays = parsed.GetValue(retention),
            PolicyTimeLimit = TimeSpan.FromSeconds(
                parsed.GetValue(policySeconds) ?? ServiceOptions.DefaultPolicySeconds
            ),
        };
}
