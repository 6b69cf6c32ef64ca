using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>Who made a request that was let in.</summary>
/// <param name="Account">Null on open loopback, where anyone may do anything.</param>
/// <param name="IsCurrent">Whether they would still be let in.</param>
internal sealed record Caller(Account? Account, Func<bool> IsCurrent)
{
    public static Caller? Of(HttpContext? context) => context?.Items[typeof(Caller)] as Caller;

    public static Caller? Of(HubCallerContext connection) => connection.Items[typeof(Caller)] as Caller;

    public void AttachTo(HttpContext context) => context.Items[typeof(Caller)] = this;

    public void AttachTo(HubCallerContext connection) => connection.Items[typeof(Caller)] = this;

    public bool MaySee(string van) => Account?.Van is not { } own || own == van;
}
