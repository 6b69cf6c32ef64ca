using System.CommandLine;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Help;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class CommandLineTests : IDisposable
{
    private static readonly RootCommand Root = CommandLine.Build(new Terminal(TextWriter.Null, TextWriter.Null));

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task Every_command_has_an_example_that_parses()
    {
        Assert.All(Leaves(Root), command => Assert.NotEmpty(Examples.Of(command)));
        Assert.All(Examples.All.Where(example => !example.Contains("--settings")), example =>
            Assert.Empty(Root.Parse(example).Errors)
        );
        Assert.Contains("bikedispatch study stands --city", (await Shell.RunAsync("study", "stands", "--help")).Output);
        Assert.Matches(@"^\d+\.\d+\.\d+", (await Shell.RunAsync("--version")).Output);
    }

    [Fact]
    public async Task Completion_asks_the_parser()
    {
        Assert.Contains("[suggest:", (await Shell.RunAsync("completion", "bash")).Output);
        Assert.Equal("roster", (await Shell.RunAsync("[suggest:9]", "study ros")).Output.Trim());
    }

    [Theory]
    [InlineData(null, null, "no policy \"from-file\"")]
    [InlineData("from-variable", null, "no policy \"from-variable\"")]
    [InlineData("from-variable", "from-flag", "no policy \"from-flag\"")]
    public async Task A_flag_beats_the_environment_which_beats_the_file(
        string? variable,
        string? flag,
        string message
    ) =>
        Assert.Contains(
            message,
            await ServeAsync(
                """{ "city": "x", "policy": "from-file", }""",
                variable,
                flag is null ? [] : ["--policy", flag]
            )
        );

    [Theory]
    [InlineData("""{ "city": "x", "mqtPort": 1 }""", "Did you mean \"mqttPort\"")]
    [InlineData("""{ "city": "x", "colour": "red" }""", "colour")]
    [InlineData("{ \"city\": \"x\",\n \"port\": 70000 }", "settings.json line 2")]
    public async Task A_bad_setting_stops_the_start_and_names_its_place(string settings, string message) =>
        Assert.Contains(message, await ServeAsync(settings, policy: null, flags: []));

    [Fact]
    public void The_command_reference_is_up_to_date()
    {
        var page = CommandReference.Render(Leaves(Root));

        var path = Path.Combine(Shell.Repository, "docs", "commands.md");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
            File.WriteAllText(path, page);
        Assert.True(page == File.ReadAllText(path), "docs/commands.md is stale. Run this test with UPDATE_DOCS=1.");
    }

    private static IEnumerable<Command> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);

    private async Task<string> ServeAsync(string settings, string? policy, string[] flags)
    {
        File.WriteAllText(shell.Scratch("settings.json"), settings);
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error)
        {
            Variable = name => name == "BIKEDISPATCH_POLICY" ? policy : null,
        };

        Assert.Equal(
            2,
            await CommandLine.RunAsync(
                ["serve", "--settings", shell.Scratch("settings.json"), .. flags],
                terminal,
                TestContext.Current.CancellationToken
            )
        );
        return error.ToString();
    }

    [Fact]
    public async Task A_misspelt_variable_and_a_misplaced_option_are_named()
    {
        var errors = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, errors) { VariableNames = ["BIKEDISPATCH_NOTIFY_WEBOOK"] };

        await CommandLine.RunAsync(["notify", "test"], terminal, TestContext.Current.CancellationToken);

        Assert.Contains("Did you mean BIKEDISPATCH_NOTIFY_WEBHOOK?", errors.ToString());
        var misplaced = await Shell.RunAsync("notify", "--settings", "a.json", "test");
        Assert.Contains("Put --settings after test.", misplaced.Error);
    }
}
