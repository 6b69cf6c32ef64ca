using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace BikeDispatch.Host.Cli;

/// <summary>Reads the small files that options name for signing in to a server. An error names the option.</summary>
internal static class OptionFiles
{
    private const int MostPasswordCharacters = 4096;
    private const int MostPemCharacters = 1 << 20;

    public static string ReadPassword(Option option, string path)
    {
        var text = ReadText(option, path, MostPasswordCharacters).Trim('\r', '\n');
        if (text.Length == 0 || text.Contains('\n', StringComparison.Ordinal))
            throw new InputException($"{option.Name} {path}: it must hold the password alone, on one line.");
        return text;
    }

    public static X509Certificate2Collection ReadAuthorities(Option option, string path)
    {
        var certificates = new X509Certificate2Collection();
        var problem =
            $"{option.Name} {path}: no certificate can be read in it. "
            + "Give a PEM file, with -----BEGIN CERTIFICATE-----.";
        try
        {
            certificates.ImportFromPem(ReadText(option, path, MostPemCharacters));
        }
        catch (CryptographicException error)
        {
            throw new InputException(problem, error);
        }
        return certificates.Count > 0 ? certificates : throw new InputException(problem);
    }

    private static string ReadText(Option option, string path, int mostCharacters)
    {
        try
        {
            // Read as a stream, since a secret may come through a pipe.
            using var reader = new StreamReader(path);
            var text = new char[mostCharacters + 1];
            var length = reader.ReadBlock(text);
            if (length > mostCharacters)
            {
                throw new InputException(
                    $"{option.Name} {path}: it is over {mostCharacters} characters long. Is this the right file?"
                );
            }
            return new string(text, 0, length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{option.Name} {path}: cannot read it ({error.Message}). Check the path and its rights.",
                error
            );
        }
    }
}
