using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Tests.Host.Adapters.Mqtt;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Adapters.Notifications;

public sealed class NotifyCommandTests : IDisposable
{
    private readonly Shell shell = new();

    [Fact]
    public async Task The_test_reads_the_settings_of_serve_and_reaches_every_receiver()
    {
        await using var hook = await WebhookReceiver.StartAsync();
        await using var slack = await WebhookReceiver.StartAsync();
        await using var mail = new MailReceiver();
        var settings = shell.Scratch("settings.json");
        File.WriteAllText(
            settings,
            $$"""
            {
              "city": "my-city", "mqttPort": 1884, "notifyKinds": ["faults", "vanLate"],
              "notifyWebhook": "{{hook.Address.AbsoluteUri.Replace("//", "//me:p%40ss@")}}",
              "notifySlack": "{{slack.Address}}",
              "notifyEmail": ["it@example.org", "Night shift <night@example.org>"],
              "notifyFrom": "dispatch@example.org", "notifySmtp": "smtp://127.0.0.1:{{mail.Port}}"
            }
            """
        );

        var ran = await Shell.RunAsync("notify", "test", "--settings", settings);
        Assert.Equal("", ran.Error);
        Assert.Equal(
            "webhook: sent\nslack: sent\nemail it@example.org: sent\nemail night@example.org: sent\n",
            ran.Output.ReplaceLineEndings("\n")
        );
        Assert.True((bool)hook.Taken.Single()["test"]!);
        Assert.Equal($"Basic {Convert.ToBase64String("me:p@ss"u8)}", hook.Authorization);
        Assert.Contains("This is a test.", $"{slack.Taken.Single()["text"]}");
        Assert.Equal(2, mail.Taken.Count);
    }

    [Theory]
    [InlineData(404, "It has no webhook at that address")]
    [InlineData(302, "redirect")]
    [InlineData(null, "No connection can be made")]
    public async Task A_failed_webhook_is_explained_without_its_address(int? status, string advice)
    {
        await using var hook = await WebhookReceiver.StartAsync();
        var address = $"{hook.Address}";
        hook.Status = status;
        if (status is null)
            await hook.DisposeAsync();

        var ran = await Shell.RunAsync("notify", "test", "--notify-slack", address);
        Assert.Equal(1, ran.Status);
        Assert.Contains(advice, ran.Output);
        Assert.DoesNotContain(WebhookReceiver.Secret, ran.Output + ran.Error);
    }

    [Fact]
    public async Task A_refused_recipient_does_not_keep_the_mail_from_the_others()
    {
        await using var mail = new MailReceiver();
        var ran = await MailAsync($"smtp://127.0.0.1:{mail.Port}", "--notify-email=nobody@example.org");
        Assert.Equal(1, ran.Status);
        Assert.Contains("email it@example.org: sent", ran.Output);
        Assert.Contains($"nobody@example.org: FAILED. 127.0.0.1:{mail.Port} refused the recipient (550", ran.Output);
        Assert.Single(mail.Taken);
    }

    [Theory]
    [InlineData("smtp", MailReceiver.Password, true, "it@example.org: sent")]
    [InlineData("smtps", MailReceiver.Password, true, "it@example.org: sent")]
    [InlineData("smtp", "wrong horse", true, "refused the sign-in")]
    [InlineData("smtp", null, true, "needs a sign-in")]
    [InlineData("smtp", MailReceiver.Password, false, "is not trusted")]
    [InlineData("smtp+plain", MailReceiver.Password, true, "offers no sign-in")]
    public async Task Mail_goes_over_TLS_with_a_sign_in(string scheme, string? password, bool trusts, string outcome)
    {
        var authority = new TestAuthority();
        var trusted = trusts ? authority : new TestAuthority();
        var pem = shell.Scratch("ca.pem");
        File.WriteAllLines(pem, [trusted.Root.ExportCertificatePem(), trusted.Intermediate.ExportCertificatePem()]);
        using var certificate = X509CertificateLoader.LoadPkcs12(authority.Server.Export(X509ContentType.Pkcs12), null);
        await using var mail = new MailReceiver(certificate, startsWithTls: scheme == "smtps");
        string[] login = password is null
            ? []
            : ["--notify-smtp-user", MailReceiver.User, "--notify-smtp-password", password];

        var ran = await MailAsync($"{scheme}://127.0.0.1:{mail.Port}", ["--notify-smtp-ca", pem, .. login]);
        Assert.Contains(outcome, ran.Output);
        Assert.Equal(ran.Status == 0 ? 1 : 0, mail.Taken.Count);
        Assert.DoesNotContain("horse", ran.Output + ran.Error);
    }

    [Theory]
    [InlineData("", "No receiver is set")]
    [InlineData("--notify-slack 127.0.0.1/s3cret", "--notify-slack is not a web address")]
    [InlineData("--notify-slak http://127.0.0.1/s3cret", "--notify-slak is not an option")]
    [InlineData("--notify-kinds faults,vanLat", "\"vanLat\" is no kind of alert")]
    [InlineData("--notify-smtp 127.0.0.1", "--notify-smtp needs --notify-email")]
    [InlineData("--notify-email it@example.org", "needs --notify-smtp")]
    [InlineData("--notify-email it@example.org --notify-smtp smtp://me:s3cret@127.0.0.1", "A login goes in")]
    [InlineData("--notify-email it --notify-smtp 127.0.0.1 --notify-from a@example.org", "is not an e-mail address")]
    public async Task A_mistake_is_named_and_no_secret_is_repeated(string flags, string message)
    {
        var ran = await Shell.RunAsync(["notify", "test", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
        Assert.DoesNotContain("s3cret", ran.Error);
    }

    [Fact]
    public async Task A_syntax_error_in_the_settings_file_quotes_no_secret()
    {
        File.WriteAllText(shell.Scratch("settings.json"), """{ "notifySmtpPassword": s3cret }""");
        var ran = await Shell.RunAsync("notify", "test", "--settings", shell.Scratch("settings.json"));
        Assert.Contains("line 1: the JSON is not valid at column 25", ran.Error);
        Assert.DoesNotContain("s3cret", ran.Error);
    }

    public void Dispose() => shell.Dispose();

    private static Task<Shell.Ran> MailAsync(string server, params string[] more) =>
        Shell.RunAsync([
            "notify",
            "test",
            "--notify-email=it@example.org",
            "--notify-from=dispatch@example.org",
            $"--notify-smtp={server}",
            .. more,
        ]);
}
