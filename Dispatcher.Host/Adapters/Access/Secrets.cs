using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>
/// A password can be guessed, so its hash is salted and slow. A token is 192 random bits, and needs neither.
/// </summary>
internal static class Secrets
{
    private static readonly PasswordHasher<string> Passwords = new(
        Options.Create(new PasswordHasherOptions { IterationCount = 220_000 })
    );
    private static readonly Lazy<string> DecoyHash = new(() => HashPassword(NewToken()));

    public static string NewToken() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    public static string HashToken(string token) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    public static string HashPassword(string password) => Passwords.HashPassword(user: "", password);

    /// <param name="hash">If null, the check takes just as long, so its time does not tell which names exist.</param>
    public static bool IsPassword(string password, string? hash)
    {
        var result = Passwords.VerifyHashedPassword(user: "", hash ?? DecoyHash.Value, password);
        return hash is not null && result != PasswordVerificationResult.Failed;
    }
}
