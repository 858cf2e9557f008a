using System.Globalization;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.History;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace EdgeVitals.Station.Page;

/// <summary>The routes that programs may rely on. docs/station.md lists them, and each has a schema.</summary>
internal sealed class ApiRoutes(WardBoard board, StationStore store, TimeProvider time) : IRoutes
{
    private const int ShiftHours = 12,
        MaxShiftHours = 24;
    private const string HistoryPath = "/api/v1/beds/{sensor}/{bed}/history";

    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd",
    ];
    private static readonly StringComparer ByName = StringComparer.OrdinalIgnoreCase;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/v1/beds", context => context.SendJsonAsync(new { Beds = Beds() }));
        routes.MapGet(HistoryPath, context => WithHistoryAsync(context, context.SendJsonAsync));
        routes.MapGet(HistoryPath + ".csv", context =>
            WithHistoryAsync(context, history => SendCsvAsync(context, history))
        );
        routes.MapGet("/api/v1/handover", HandoverAsync);
    }

    private static Task SendCsvAsync(HttpContext context, StayHistory history)
    {
        var attachment = new ContentDispositionHeaderValue("attachment");
        attachment.SetHttpFileName(
            $"{string.Concat($"{history.Sensor}-{history.Bed}".Select(c => char.IsLetterOrDigit(c) ? c : '-'))}.csv"
        );
        context.Response.Headers.ContentDisposition = attachment.ToString();
        context.Response.ContentType = "text/csv; charset=utf-8";
        return HistoryCsv.WriteAsync(history, context.Response.Body);
    }

    /// <summary>Null if it is given, and is no time. A plus sign that was not escaped arrives as a space.</summary>
    private static DateTimeOffset? TimeIn(HttpRequest request, string name, DateTimeOffset absent)
    {
        string text = request.Query[name].ToString().Replace(' ', '+');
        bool isTime = DateTimeOffset.TryParseExact(
            text,
            TimeFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset given
        );
        return text.Length == 0 ? absent
            : isTime ? given
            : null;
    }

    private List<BedStatus> Beds()
    {
        bool hasBroker = board.Health.Ok;
        return
        [
            .. board
                .Beds()
                .Where(bed => !bed.Transient || bed.IsOnline() || bed.Alarms.Count > 0)
                .OrderBy(bed => bed.Sensor, ByName)
                .ThenBy(bed => bed.Bed, ByName)
                .Select(bed => BedStatus.Of(bed, hasBroker)),
        ];
    }

    private Task WithHistoryAsync(HttpContext context, Func<StayHistory, Task> send)
    {
        string sensor = $"{context.Request.RouteValues["sensor"]}",
            bed = $"{context.Request.RouteValues["bed"]}";
        if (board.StayOf(sensor, bed) is not { } stay)
        {
            return context.SayAsync(StatusCodes.Status404NotFound, "The station does not know that bed.");
        }

        DateTimeOffset now = time.GetUtcNow(),
            oldest = now - StationStore.Kept;
        if (
            TimeIn(context.Request, "from", oldest) is not { } from
            || TimeIn(context.Request, "to", DateTimeOffset.MaxValue) is not { } to
            || from > to
        )
        {
            return context.SayAsync(
                StatusCodes.Status400BadRequest,
                "from and to must be times in that order, such as 2026-03-01T09:30:00Z."
            );
        }

        return send(StayHistory.Read(store, sensor, bed, stay, from > oldest ? from : oldest, to, now));
    }

    private Task HandoverAsync(HttpContext context)
    {
        string given = context.Request.Query["hours"].ToString();
        int hours = ShiftHours;
        if (
            given.Length > 0
            && !(
                int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out hours)
                && hours is >= 1 and <= MaxShiftHours
            )
        )
        {
            return context.SayAsync(
                StatusCodes.Status400BadRequest,
                $"hours must be a whole number from 1 to {MaxShiftHours}."
            );
        }

        DateTimeOffset now = time.GetUtcNow(),
            from = now.AddHours(-hours);
        ShiftSummary ShiftOf(BedStatus bed) =>
            ShiftSummary.Of(
                StayHistory.Read(
                    store,
                    bed.Sensor,
                    bed.Bed,
                    board.StayOf(bed.Sensor, bed.Bed) ?? new Stay(null, now),
                    from,
                    now,
                    now
                )
            );
        return context.SendJsonAsync(
            new
            {
                From = from,
                To = now,
                Beds = Beds().Select(bed => bed with { Shift = ShiftOf(bed) }),
            }
        );
    }
}
