using System.Text;
using System.Text.Json;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>The form of all lines to and from a program. docs/policy-protocol.md describes each.</summary>
internal static class Lines
{
    /// <summary>Raise it only for a change that could break a program. New fields and types of line do not.</summary>
    public const int Version = 1;

    public static byte[] Hello => Write(new { Type = "hello", Protocol = Version });

    public static byte[] Start => Write(new { Type = "start" });

    /// <summary>All of it is ASCII, so a program reads it rightly whatever its default encoding.</summary>
    public static byte[] Write<T>(T line) => JsonSerializer.SerializeToUtf8Bytes(line, JsonSerializerOptions.Web);

    /// <param name="read">Throws a <see cref="FormatException"/> for a bad field.</param>
    /// <exception cref="ProgramFault">The line is not what <paramref name="read"/> expects.</exception>
    public static T Read<T>(byte[] line, Func<JsonElement, T> read)
    {
        try
        {
            using var document = Payload.Parse(line);
            return read(document.RootElement);
        }
        catch (FormatException error)
        {
            throw new ProgramFault($"Its answer {Quote(line)} is not valid. {error.Message}");
        }
        catch (Exception error) when (Payload.IsFault(error))
        {
            throw new ProgramFault(
                $"It wrote {Quote(line)} to standard output, which is not a JSON object. "
                    + "Write each answer as one line of JSON in UTF-8, and any other text to standard error."
            );
        }
    }

    /// <summary>A misspelt field would otherwise be ignored, and the policy would seem worse than it is.</summary>
    public static void RefuseOtherFields(this JsonElement json, params string[] known)
    {
        foreach (var field in json.EnumerateObject())
        {
            if (!known.Contains(field.Name))
            {
                throw new FormatException(
                    $"{Spelling.Quote(field.Name)} is not a field here. Use only {string.Join(", ", known)}."
                );
            }
        }
    }

    private static string Quote(byte[] line) => Spelling.Quote(Encoding.UTF8.GetString(line).TrimEnd());
}
