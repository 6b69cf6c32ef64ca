using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Runtime;

namespace BikeDispatch.Host.Adapters.Access;

internal sealed record LinkRequest(string? Van);

internal sealed record LinkView(string Name, string Van, DateTimeOffset CreatedAt);

/// <param name="Qr">The address as a QR code, in SVG.</param>
internal sealed record NewLinkView(string Name, string Url, string Qr);

/// <summary>The console's control of the drivers' links.</summary>
internal static class LinkEndpoints
{
    public static void MapLinks(this RouteGroupBuilder api)
    {
        api.MapGet("/api/links", List).WithSummary("The drivers' links, without their secrets");
        api.MapPost("/api/links", Create)
            .WithSummary("Makes a link for one van, and shows it this once")
            .Produces<NewLinkView>()
            .Produces(StatusCodes.Status404NotFound)
            .Produces(StatusCodes.Status409Conflict);
        api.MapDelete("/api/links/{name}", Revoke)
            .WithSummary("Revokes a link, and cuts off the phones that use it")
            .Produces(StatusCodes.Status204NoContent)
            .Produces(StatusCodes.Status404NotFound);
    }

    /// <summary>The secret is in the fragment, which a browser sends to no server, proxy or referrer.</summary>
    public static string Url(string origin, string van, string token) =>
        $"{origin}/driver?van={Uri.EscapeDataString(van)}#join={token}";

    private static IEnumerable<LinkView> List(Credentials credentials) =>
        credentials
            .Accounts.Where(account => account.Role == Role.Driver)
            .Select(link => new LinkView(link.Name, link.Van!, link.CreatedAt));

    private static IResult Create(
        LinkRequest given,
        HttpContext context,
        Credentials credentials,
        ServiceOptions options
    )
    {
        // The first credential closes the service, and this one would leave nobody able to sign in.
        if (Caller.Of(context)?.Account is null)
        {
            return Gate.Refusal(
                StatusCodes.Status409Conflict,
                "Links need a login. Add one with `bikedispatch access add NAME`."
            );
        }

        if (!options.City.TryFindVan(given.Van ?? "", out var index))
            return Gate.Refusal(StatusCodes.Status404NotFound, "This van is unknown. Choose one from /api/vans.");
        var van = options.City.Vans[index].Id;
        var (name, token) = credentials.AddLink(van);
        var url = Url(SameSite.PublicOrigin(context.Request, options), van, token);
        return Results.Ok(new NewLinkView(name, url, Endpoints.QrSvg(url)));
    }

    private static IResult Revoke(string name, Credentials credentials) =>
        List(credentials).Any(link => link.Name == name) && credentials.Revoke(name)
            ? Results.NoContent()
            : Gate.Refusal(StatusCodes.Status404NotFound, "This link is unknown, or already revoked.");
}
