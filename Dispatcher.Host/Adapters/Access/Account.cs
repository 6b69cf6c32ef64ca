namespace BikeDispatch.Host.Adapters.Access;

/// <param name="Van">The one van of a <see cref="Role.Driver"/> or a <see cref="Role.Van"/>.</param>
internal sealed record Account(string Name, Role Role, string? Van)
{
    /// <summary>Never used twice, so a name that is revoked and added again is another account.</summary>
    public long Id { get; init; }

    public DateTimeOffset CreatedAt { get; init; }
}
