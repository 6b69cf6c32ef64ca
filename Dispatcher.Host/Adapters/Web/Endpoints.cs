using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Days;
using QRCoder;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>The HTTP API. All that is mapped here is in the OpenAPI document.</summary>
internal static class Endpoints
{
    public const string Tag = "BikeDispatch";

    private const string Text = "text/plain";
    private const string Csv = "text/csv";
    private const string Svg = "image/svg+xml";

    public static void MapEndpoints(this WebApplication app)
    {
        var api = app.MapGroup("").WithTags(Tag);
        api.MapGet("/api/city", (Views views) => views.City()).WithSummary("The city, with its stations and vans");
        api.MapGet("/api/vans", Fleet)
            .RequireAuthorization(AccessPolicies.UseDriverRoutes)
            .WithSummary("The city without its stations");
        api.MapGet("/api/state", (Views views, DurableDispatcher dispatcher) => views.State(dispatcher.Latest))
            .WithSummary("Stocks, vans, urgent stations and alerts");
        api.MapGet("/api/stations/near", Near)
            .RequireAuthorization(AccessPolicies.UseDriverRoutes)
            .WithSummary("The 20 stations nearest to a point, or to the depot, whose name holds q")
            .Produces<NearStationView[]>()
            .Produces<string>(StatusCodes.Status400BadRequest, Text);
        api.MapGet("/api/station", Station)
            .WithSummary("A station's stock today, its forecast and its planned visits")
            .Produces<StationDetailView>()
            .Produces<string>(StatusCodes.Status404NotFound, Text);
        api.MapGet("/api/days", (DailyFiguresReader days) => days.Read())
            .WithSummary("The figures of today, of a usual day and of past days");
        api.MapGet("/api/days.csv", (DailyFiguresReader days) =>
                Results.File(Encoding.UTF8.GetBytes(days.Csv()), Csv, "days.csv")
            )
            .WithSummary("The days' figures, newest first")
            .Produces<string>(contentType: Csv);
        api.MapGet("/api/driver-qr.svg", DriverQr)
            .WithSummary("A QR code of the driver page's address")
            .Produces<string>(contentType: Svg)
            .Produces<string>(StatusCodes.Status404NotFound, Text);
    }

    public static string QrSvg(string text)
    {
        using var code = QRCodeGenerator.GenerateQrCode(text, QRCodeGenerator.ECCLevel.M);
        using var svg = new SvgQRCode(code);
        return svg.GetGraphic(8, "#000000", "#ffffff", sizingMode: SvgQRCode.SizingMode.ViewBoxAttribute);
    }

    private static FleetView Fleet(Views views, HttpContext context)
    {
        var fleet = views.Fleet();
        var caller = Caller.Of(context.User)!;
        return fleet with { Vans = [.. fleet.Vans.Where(van => caller.MaySee(van.Id))] };
    }

    private static IResult Near(double? lat, double? lon, string? q, StationViews stations, ServiceOptions options) =>
        (lat, lon) switch
        {
            (null, null) => Results.Ok(stations.Near(options.City.Depot.Position, q?.Trim() ?? "")),
            (>= -90 and <= 90, >= -180 and <= 180) => Results.Ok(
                stations.Near(new Position(lat.Value, lon.Value), q?.Trim() ?? "")
            ),
            _ => Results.Text(
                "Give lat from -90 to 90 and lon from -180 to 180, or neither.",
                statusCode: StatusCodes.Status400BadRequest
            ),
        };

    private static IResult Station(
        string id,
        StationViews stations,
        DurableDispatcher dispatcher,
        ServiceOptions options
    ) =>
        options.City.TryFindPlace(id, out var station) && station != options.City.DepotPlace
            ? Results.Ok(stations.Detail(dispatcher.Latest, station))
            : Results.Text(
                "This station is unknown. Choose one from /api/city.",
                statusCode: StatusCodes.Status404NotFound
            );

    private static IResult DriverQr(string? van, HttpRequest request, ServiceOptions options)
    {
        if (van is { Length: > 0 } && !options.City.TryFindVan(van, out _))
        {
            return Results.Text(
                "This van is unknown. Choose one from /api/vans.",
                statusCode: StatusCodes.Status404NotFound
            );
        }

        var query = van is { Length: > 0 } ? QueryString.Create("van", van) : QueryString.Empty;
        return Results.Text(QrSvg($"{SameSite.PublicOrigin(request, options)}/driver{query}"), Svg);
    }
}
