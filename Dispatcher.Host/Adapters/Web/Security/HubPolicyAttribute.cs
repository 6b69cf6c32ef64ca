namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>
/// Names a hub method's policy, from <see cref="AccessPolicies"/>. It stands in for <c>[Authorize]</c>, with which
/// SignalR refuses in words of its own and leaves an unmarked method open.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class HubPolicyAttribute(string policy) : Attribute
{
    public string Policy => policy;
}
