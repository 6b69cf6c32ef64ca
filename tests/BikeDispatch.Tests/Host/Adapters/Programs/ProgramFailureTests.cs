using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Adapters.Programs;

public class ProgramFailureTests
{
    private const string AtFirstDecision =
        @"^error: The policy mine failed at \d{4}-\d\d-\d\d 07:00:00, simulated time\. ";

    [Theory]
    [InlineData("1 / 0", "ended with exit status 1", "ZeroDivisionError")]
    [InlineData("sys.exit()", "ended with exit status 0", "until its input ends")]
    [InlineData("os.close(1); time.sleep(600)", "closed its standard output", "until its input ends")]
    [InlineData("print('debug', 7, flush=True)", "wrote \"debug 7\" to standard output", "to standard error")]
    [InlineData("say([])", "not a JSON object", "one line of JSON")]
    [InlineData("os.write(1, b'{\"\\xff\": 1, \"id\": 1}\\n')", "not a JSON object", "UTF-8")]
    [InlineData("while True: print('x' * 9999, end='')", "more than 4 MiB", "line break")]
    [InlineData("say({'id': 0, 'routes': []})", "must have \"id\": 1", "one line for each decide")]
    [InlineData("say({'id': 1})", "\"routes\" is missing", "Add it")]
    public async Task A_program_that_fails_is_named_with_the_time_cause_and_fix(string code, string cause, string fix)
    {
        using var program = ScratchProgram.Deciding(code);

        await AssertFailsAsync(program, AtFirstDecision, [cause, fix]);
    }

    [Theory]
    [InlineData("{'van': 'bus', 'stops': []}", "routes[0]: There is no van \"bus\"")]
    [InlineData("{'van': van, 'stops': [{'place': 'moon', 'bikes': 1}]}", "stops[0]: There is no station \"moon\"")]
    [InlineData("{'van': van, 'stops': [{'place': 'depot', 'bikes': 1.5}]}", "\"bikes\" must be a whole number")]
    [InlineData("{'van': van, 'stops': ['depot']}", "stops[0] must be an object")]
    [InlineData("{'van': van, 'stops': {}}", "\"stops\" must be a list")]
    [InlineData("{'van': van, 'stops': [], 'pinned_bikes': 1}", "\"pinned_bikes\" is not a field here")]
    [InlineData("{'van': van, 'stops': [], 'breakAt': line['now'] * 1000}", "seconds since 1970")]
    [InlineData("{'van': van, 'stops': []}, {'van': van, 'stops': []}", "has 2 routes")]
    public async Task A_bad_route_is_an_error(string routes, string cause)
    {
        using var program = ScratchProgram.Deciding(
            $"van = line['vans'][0]['id']; say({{'id': 1, 'routes': [{routes}]}})"
        );

        await AssertFailsAsync(program, AtFirstDecision, [cause]);
    }

    [Theory]
    [InlineData("{'protocol': 2}", "speaks version 2 of the protocol, and this bikedispatch speaks version 1")]
    [InlineData("{'routes': []}", "Answer hello with {\"protocol\": 1}")]
    [InlineData("{'protocol': 1, 'reuse': True}", "Use only protocol, reusable")]
    public async Task A_bad_greeting_is_found_before_the_simulation(string greeting, string cause)
    {
        using var program = ScratchProgram.Deciding("pass", greeting);

        await AssertFailsAsync(program, "^error: The policy mine failed at its start", [cause]);
    }

    [Fact]
    public async Task A_program_that_never_answers_is_stopped_at_the_time_limit()
    {
        using var program = new ScratchProgram("os.write(1, b'{'); sys.stdin.read()");

        var ran = await program.EvaluateAsync("--program-timeout", "1");

        Assert.Equal(2, ran.Status);
        Assert.Matches("^error: The policy mine failed .* no answer within 1 s.* flush.* --program-timeout", ran.Error);
    }

    [Fact]
    public async Task A_program_that_never_reads_cannot_block_the_sender()
    {
        using var program = new ScratchProgram("start_child(); time.sleep(600)");
        var settings = new ProgramSettings(TimeSpan.FromSeconds(1), Log: null, TestContext.Current.CancellationToken);
        using var process = new ProgramProcess(ProgramCommand.Parse(program.Option), settings);

        process.Send(new byte[5_000_000]);
        await Eventually.TrueAsync(() => program.ProcessIds.Count == 2);

        Assert.Contains("did not read its input within 1 s", Assert.Throws<ProgramFault>(process.Receive).Message);
        process.Kill();
        await program.AssertAllEndedAsync();
    }

    [Fact]
    public async Task Only_the_end_of_standard_error_is_shown_and_as_plain_text()
    {
        using var program = ScratchProgram.Deciding(
            @"sys.stderr.write(''.join(f'line {n}\x1b[2J\n' for n in range(50000))); sys.exit(3)"
        );

        var ran = await program.EvaluateAsync();

        Assert.EndsWith("  line 49999 [2J", ran.Error.TrimEnd());
        Assert.InRange(ran.Error.Length, 1, 1000);
    }

    [Fact]
    public async Task The_children_of_a_program_that_crashed_are_ended()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "They can be found only on Linux.");
        using var program = ScratchProgram.Deciding("start_child(); sys.exit(3)");

        await AssertFailsAsync(program, AtFirstDecision, ["exit status 3"], "--program-timeout", "600");
        Assert.Equal(2, program.ProcessIds.Count);
    }

    [Fact]
    public async Task A_program_that_outstays_its_input_is_ended()
    {
        using var program = new ScratchProgram(
            File.ReadAllText(ScratchProgram.Example) + "start_child(); time.sleep(600)"
        );

        Assert.Equal(0, (await program.EvaluateAsync()).Status);
        await program.AssertAllEndedAsync();
    }

    [Fact]
    public async Task Stopping_the_command_ends_the_program_and_its_children()
    {
        using var program = ScratchProgram.Deciding("start_child(); time.sleep(600)");
        using var stop = new CancellationTokenSource();
        var error = new StringWriter();
        string[] args = ["study", "bikes", "--program", program.Option, "--program-timeout", "600", "--threads", "1"];

        var running = CommandLine.RunAsync(args, new Terminal(TextWriter.Null, error), stop.Token);
        await Eventually.TrueAsync(() => program.ProcessIds.Count == 2);
        await stop.CancelAsync();

        Assert.Equal(1, await running);
        Assert.Equal("Stopped.", error.ToString().Trim());
        await program.AssertAllEndedAsync();
    }

    [Theory]
    [InlineData("evaluate --program|mine=no-such-program-here", "\"no-such-program-here\" could not be started")]
    [InlineData("evaluate --program|python3 a.py", "does not start with a name and =")]
    [InlineData("evaluate --program|mine=", "mine has no command")]
    [InlineData("evaluate --program|mine=python3 'a b.py", "has a ' with no end")]
    [InlineData("evaluate --program|Greedy=python3 a.py", "already a policy \"Greedy\"")]
    [InlineData("evaluate --policy mien --program|mine=python3 a.py", "--program adds mine")]
    [InlineData("evaluate --program-timeout|5", "need --program")]
    [InlineData("study bikes --policy greedy --program|mine=python3 a.py", "A study runs one policy")]
    [InlineData("serve --program|mine=python3 a.py", "--program is not an option")]
    public async Task A_mistake_in_the_options_is_named(string commandAndValue, string message)
    {
        var parts = commandAndValue.Split('|');

        var ran = await Shell.RunAsync([.. parts[0].Split(' '), parts[1]]);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    private static async Task AssertFailsAsync(
        ScratchProgram program,
        string start,
        string[] phrases,
        params string[] options
    )
    {
        var ran = await program.EvaluateAsync(options);

        Assert.Matches(start, ran.Error);
        Assert.All(phrases, phrase => Assert.Contains(phrase, ran.Error));
        Assert.DoesNotContain("   at ", ran.Error);
        Assert.Equal((2, ""), (ran.Status, ran.Output));
        await program.AssertAllEndedAsync();
    }
}
