using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>
/// Keeps one channel's <see cref="OutboxState"/> in the data folder. It is not in the journal, because a journal that
/// cannot be written is one of the things to tell. A fault of this file never stops a notification.
/// </summary>
internal sealed class OutboxFile(string dataFolder, string channelName, ILogger log)
{
    public const string FolderName = DataFolderNames.Notifications;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly string path = Path.Combine(dataFolder, FolderName, FileNameOf(channelName));
    private OutboxState? saved;
    private bool hasWarned;

    public OutboxState Read()
    {
        saved = new OutboxState();
        try
        {
            if (File.Exists(path))
                saved = Parse(File.ReadAllBytes(path));
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"{path} cannot be read, so standing alerts are sent again. {error.Message}");
        }
        return saved;
    }

    /// <summary>Does nothing if this state is saved already. After a failure, the next call tries again.</summary>
    public void Save(OutboxState state)
    {
        if (ReferenceEquals(state, saved))
            return;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var draft = $"{path}.tmp";
            using (var file = File.Create(draft))
            {
                JsonSerializer.Serialize(file, state, Json);
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, path, overwrite: true);
            saved = state;
            hasWarned = false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (!hasWarned)
            {
                log.Warn(
                    $"{path} cannot be written. Alerts are still sent, but a restart may repeat them. {error.Message}"
                );
            }
            hasWarned = true;
        }
    }

    private static OutboxState Parse(byte[] bytes)
    {
        var state = JsonSerializer.Deserialize<OutboxState>(bytes, Json);
        if (
            state is null
            || state.Standing.Values.Concat(state.Waiting).Concat(state.Sending?.Notices ?? []).Contains(null)
        )
        {
            throw new JsonException("It holds a null.");
        }
        return state;
    }

    /// <summary>An e-mail address may hold characters that a file's name cannot.</summary>
    private static string FileNameOf(string channelName)
    {
        if (channelName.Split(' ', 2) is not [var kind, var address])
            return $"{channelName}.json";
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(address.ToLowerInvariant()));
        return $"{kind}-{Convert.ToHexStringLower(hash)[..12]}.json";
    }
}
