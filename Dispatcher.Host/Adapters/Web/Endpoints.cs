using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Adapters.Web.Views;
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
        api.MapGet("/api/city", (CityViews views, RunningCity city) => views.City(city.Latest))
            .WithSummary("The city, with its stations and vans");
        api.MapGet("/api/vans", Fleet)
            .RequireAuthorization(AccessPolicies.UseDriverRoutes)
            .WithSummary("The city without its stations");
        api.MapGet("/api/state", (CityViews views, RunningCity city) => views.State(city.Latest))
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
        api.MapGet("/api/learnt", (RunningCity city) => CityViews.Learnt(city.Latest))
            .WithSummary("The driving, parking and handling times, and the feed's lag, as learnt so far");
        api.MapGet("/api/days", Days).WithSummary("The figures of today, of a usual day and of past days");
        api.MapGet("/api/days.csv", DaysCsv)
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
        return svg.GetGraphic(
            pixelsPerModule: 8,
            "#000000",
            "#ffffff",
            sizingMode: SvgQRCode.SizingMode.ViewBoxAttribute
        );
    }

    public static IResult UnknownVan() => NotFound("This van is unknown. Choose one from /api/vans.");

    private static IResult NotFound(string text) => Results.Text(text, statusCode: StatusCodes.Status404NotFound);

    private static FleetView Fleet(CityViews views, RunningCity city, HttpContext context)
    {
        var fleet = views.Fleet(city.Latest);
        var caller = Caller.Of(context.User)!;
        return fleet with { Vans = [.. fleet.Vans.Where(van => caller.MaySee(van.Id))] };
    }

    private static IResult Near(double? lat, double? lon, string? q, RunningCity running)
    {
        var city = running.Latest.City;
        Position? from = (lat, lon) switch
        {
            (null, null) => city.Depot.Position,
            (>= -90 and <= 90, >= -180 and <= 180) => new Position(lat.Value, lon.Value),
            _ => null,
        };
        if (from is not null)
            return Results.Ok(StationViews.Near(city, from.Value, q?.Trim() ?? ""));
        return Results.Text(
            "Give lat from -90 to 90 and lon from -180 to 180, or neither.",
            statusCode: StatusCodes.Status400BadRequest
        );
    }

    private static IResult Station(string id, RunningCity city, TimeProvider time)
    {
        var snapshot = city.Latest;
        if (!snapshot.City.TryFindStation(id, out var station))
            return NotFound("This station is unknown. Choose one from /api/city.");
        return Results.Ok(StationViews.Detail(snapshot, station, snapshot.Now ?? time.GetMoment()));
    }

    private static DaysView Days(DailyFiguresReader days, RunningCity city, TimeProvider time)
    {
        var snapshot = city.Latest;
        return days.Read(snapshot.City, snapshot.Now ?? time.GetMoment());
    }

    private static IResult DaysCsv(DailyFiguresReader days, RunningCity city, TimeProvider time) =>
        Results.File(Encoding.UTF8.GetBytes(Days(days, city, time).ToCsv()), Csv, "days.csv");

    private static IResult DriverQr(string? van, HttpRequest request, RunningCity city, WebOptions options)
    {
        if (van is { Length: > 0 } && !city.Latest.City.TryFindVan(van, out _))
            return UnknownVan();
        var query = van is { Length: > 0 } ? QueryString.Create("van", van) : QueryString.Empty;
        return Results.Text(QrSvg($"{SameSite.PublicOrigin(request, options)}/driver{query}"), Svg);
    }
}
