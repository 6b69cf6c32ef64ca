using System.Reflection;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>
/// A hub connection outlives the request that opened it. So this checks the caller at each call, and closes the
/// connection once their sign-in or link is revoked.
/// </summary>
internal sealed class HubAuthorization(IAuthorizationService authorization, TimeProvider time) : IHubFilter
{
    /// <summary>Another process may revoke, and has no way to tell this one.</summary>
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(500);

    public Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        var caller = Caller.Of(context.Context.User) ?? throw new HubException("Sign in first.");
        _ = CloseWhenRevokedAsync(context.Context, caller);
        return next(context);
    }

    public async ValueTask<object?> InvokeMethodAsync(
        HubInvocationContext invocationContext,
        Func<HubInvocationContext, ValueTask<object?>> next
    )
    {
        var user = invocationContext.Context.User;
        if (user is null || Caller.Of(user) is not { } caller || !caller.IsStillValid())
            throw new HubException("This sign-in or link is no longer valid.");

        var attribute = invocationContext.HubMethod.GetCustomAttribute<HubPolicyAttribute>();
        var policy = attribute?.Policy ?? AccessPolicies.ControlCity;
        var result = await authorization.AuthorizeAsync(user, invocationContext, policy);
        if (!result.Succeeded)
            throw new HubException(AccessPolicies.NoRight);

        return await next(invocationContext);
    }

    private async Task CloseWhenRevokedAsync(HubCallerContext connection, Caller caller)
    {
        var closed = connection.ConnectionAborted;
        try
        {
            while (!closed.IsCancellationRequested && caller.IsStillValid())
            {
                await Task.Delay(CheckInterval, time, closed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            // Also if the check throws: a caller who cannot be checked does not stay.
            if (!closed.IsCancellationRequested)
                connection.Abort();
        }
    }
}
