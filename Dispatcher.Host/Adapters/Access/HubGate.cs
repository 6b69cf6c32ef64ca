using BikeDispatch.Host.Runtime;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>A hub connection outlives the request that opened it, so its rights are checked at each call, and between calls.</summary>
internal sealed class HubGate(ServiceOptions options) : IHubFilter
{
    /// <summary>Another process may revoke, and has no way to tell this one.</summary>
    private static readonly TimeSpan CheckEvery = TimeSpan.FromMilliseconds(500);

    public Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        var caller = Caller.Of(context.Context.GetHttpContext()) ?? throw new HubException("Sign in first.");
        caller.AttachTo(context.Context);
        _ = CutWhenRevokedAsync(context.Context, caller);
        return next(context);
    }

    public ValueTask<object?> InvokeMethodAsync(
        HubInvocationContext invocationContext,
        Func<HubInvocationContext, ValueTask<object?>> next
    )
    {
        if (Caller.Of(invocationContext.Context) is not { } caller || !caller.IsCurrent())
            throw new HubException("This sign-in or link is no longer valid.");
        if (
            caller.Account is { } account
            && !Rights.MayInvoke(account, invocationContext.HubMethod.Name, invocationContext.HubMethodArguments)
        )
        {
            throw new HubException("This account has no right to this.");
        }

        return next(invocationContext);
    }

    private async Task CutWhenRevokedAsync(HubCallerContext connection, Caller caller)
    {
        var closed = connection.ConnectionAborted;
        try
        {
            while (!closed.IsCancellationRequested && caller.IsCurrent())
            {
                await Task.Delay(CheckEvery, options.Time, closed)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            if (!closed.IsCancellationRequested)
                connection.Abort();
        }
    }
}
