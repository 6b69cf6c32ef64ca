using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Runtime;

namespace BikeDispatch.Host.Adapters.Web;

internal sealed record LinkRequest(string? Van);

internal sealed record LinkView(string Name, string Van, DateTimeOffset CreatedAt);

/// <param name="Qr">The address as a QR code, in SVG.</param>
internal sealed record NewLinkView(string Name, string Url, string Qr);

/// <summary>The console's control of the drivers' links.</summary>
internal static class LinkEndpoints
{
    public static void MapLinks(this RouteGroupBuilder api)
    {
        var links = api.MapGroup("").RequireAuthorization(AccessPolicies.ManageLinks);
        links.MapGet("/api/links", List).WithSummary("The drivers' links, without their secrets");
        links
            .MapPost("/api/links", Create)
            .WithSummary("Makes a link for one van, and shows it this once")
            .Produces<NewLinkView>()
            .Produces(StatusCodes.Status404NotFound)
            .Produces(StatusCodes.Status409Conflict);
        links
            .MapDelete("/api/links/{name}", Revoke)
            .WithSummary("Revokes a link, and cuts off the phones that use it")
            .Produces(StatusCodes.Status204NoContent)
            .Produces(StatusCodes.Status404NotFound);
    }

    private static IEnumerable<LinkView> List(Credentials credentials) =>
        credentials
            .Accounts.Where(account => account.Role == Role.Driver)
            .Select(link => new LinkView(link.Name, link.Van!, link.CreatedAt));

    private static IResult Create(
        LinkRequest given,
        HttpContext context,
        Credentials credentials,
        RunningCity city,
        WebOptions options
    )
    {
        // The first credential closes the service, and this one would leave nobody able to sign in.
        if (Caller.Of(context.User)?.Account is null)
        {
            return Results.Text(
                "Links need a login. Add one with `bikedispatch access add NAME`.",
                statusCode: StatusCodes.Status409Conflict
            );
        }

        var van = given.Van ?? "";
        if (!city.Latest.City.TryFindVan(van, out _))
            return Endpoints.UnknownVan();

        var (name, token) = credentials.AddLink(van);
        var url = DriverLink.Url(SameSite.PublicOrigin(context.Request, options), van, token);
        return Results.Ok(new NewLinkView(name, url, Endpoints.QrSvg(url)));
    }

    private static IResult Revoke(string name, Credentials credentials)
    {
        var isLink = List(credentials).Any(link => link.Name == name);
        if (isLink && credentials.Revoke(name))
            return Results.NoContent();
        return Results.Text("This link is unknown, or already revoked.", statusCode: StatusCodes.Status404NotFound);
    }
}
