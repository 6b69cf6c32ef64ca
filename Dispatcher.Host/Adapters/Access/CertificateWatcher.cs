using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>
/// Takes in a renewed certificate, and raises an alert while the one in use is near its end. It compares the files'
/// text, because renewal tools swap links and folders, which a watch on a file would miss.
/// </summary>
internal sealed class CertificateWatcher(
    ServerCertificate certificate,
    AlertBoard alerts,
    TimeProvider time,
    ILogger<CertificateWatcher> log
) : BackgroundService
{
    private const double MostWarningDays = 14;

    /// <summary>Less than the third at which tools renew, so that a short life alone is no alert.</summary>
    private const double WarningShareOfLife = 0.25;

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(5);

    private (string Certificate, string Key)? lastSeen;
    private (string Certificate, string Key)? inUse;
    private string? problem;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LookEvery, time);
        do
        {
            // A read may hang, as on a pipe, and must not hold up a stop.
            if (certificate.Files is { } files)
                await Task.Run(() => LookAt(files), stoppingToken).WaitAsync(stoppingToken);
            CheckEnd();
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private void LookAt(CertificateFiles files)
    {
        try
        {
            var text = files.ReadText();
            var isSettled = text == lastSeen;
            lastSeen = text;
            if (!isSettled)
                return;
            if (text != inUse)
                TakeIn(files.Parse(text), files);
            inUse = text;
            problem = null;
        }
        catch (InputException error)
        {
            if (problem != error.Message)
                log.Warn($"The old certificate stays in use. {error.Message}");
            problem = error.Message;
        }
    }

    private void TakeIn(ServerCertificate read, CertificateFiles files)
    {
        var isRenewed = read.Leaf.Thumbprint != certificate.Leaf.Thumbprint;
        if (isRenewed && !IsValidNow(read) && IsValidNow(certificate))
        {
            throw new InputException(
                $"--tls-cert {files.CertificatePath}: it is valid only from {read.Leaf.NotBefore.ToUniversalTime():u} "
                    + $"to {read.Leaf.NotAfter.ToUniversalTime():u}. Check the file, and this machine's clock."
            );
        }
        certificate.ReplaceWith(read);
        if (isRenewed)
            log.Warn($"A new certificate is in use. It ends at {read.Leaf.NotAfter.ToUniversalTime():u}.");
    }

    private bool IsValidNow(ServerCertificate candidate) =>
        time.GetUtcNow() >= candidate.Leaf.NotBefore && time.GetUtcNow() <= candidate.Leaf.NotAfter;

    private void CheckEnd()
    {
        var leaf = certificate.Leaf;
        var daysLeft = (leaf.NotAfter - time.GetUtcNow()).TotalDays;
        if (daysLeft > Math.Min(MostWarningDays, (leaf.NotAfter - leaf.NotBefore).TotalDays * WarningShareOfLife))
        {
            alerts.Clear(AlertKind.CertificateExpiring);
            return;
        }
        var ends = daysLeft > 0 ? "ends" : "ended";
        var advice = problem is null ? "Renew it. No restart is needed." : "Its files cannot be used. See the log.";
        alerts.Raise(
            AlertKind.CertificateExpiring,
            $"The service's certificate {ends} at {leaf.NotAfter.ToUniversalTime():yyyy-MM-dd HH:mm} UTC. {advice}"
        );
    }
}
