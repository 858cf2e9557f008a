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
            WithHistoryAsync(context, history =>
                SendCsvAsync(context, $"{history.Sensor}-{history.Bed}", body => HistoryCsv.WriteAsync(history, body))
            )
        );
        routes.MapGet("/api/v1/handover", HandoverAsync);
        routes.MapGet("/api/v1/report", context => WithReportAsync(context, context.SendJsonAsync));
        routes.MapGet("/api/v1/report.csv", context =>
            WithReportAsync(context, report => SendCsvAsync(context, "alarms", report.WriteCsvAsync))
        );
    }

    private static Task SendCsvAsync(HttpContext context, string name, Func<Stream, Task> write)
    {
        var attachment = new ContentDispositionHeaderValue("attachment");
        attachment.SetHttpFileName($"{string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : '-'))}.csv");
        context.Response.Headers.ContentDisposition = attachment.ToString();
        context.Response.ContentType = "text/csv; charset=utf-8";
        return write(context.Response.Body);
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

    /// <param name="retired">Beds to list with those in use.</param>
    private List<BedStatus> Beds(IEnumerable<BedRow>? retired = null)
    {
        bool hasBroker = board.Health.Ok;
        return
        [
            .. board
                .Beds()
                .Where(bed => !bed.Transient || bed.IsOnline() || bed.Alarms.Count > 0)
                .Select(bed => BedStatus.Of(bed, hasBroker))
                .Concat((retired ?? []).Select(bed => BedStatus.Of(bed, hasBroker: false) with { Retired = true }))
                .OrderBy(bed => bed.Sensor, ByName)
                .ThenBy(bed => bed.Bed, ByName),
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

        return WithPeriodAsync(context, (from, to, now) =>
            send(StayHistory.Read(store, sensor, bed, stay, from, to, now))
        );
    }

    private Task WithReportAsync(HttpContext context, Func<AlarmReport, Task> send) =>
        WithPeriodAsync(context, (from, to, now) =>
        {
            IEnumerable<(string, string, string?)> beds = board
                .Beds()
                .Concat(board.RetiredBeds(from))
                .OrderBy(bed => bed.Sensor, ByName)
                .ThenBy(bed => bed.Bed, ByName)
                .Select(bed => (bed.Sensor, bed.Bed, bed.Label));
            return send(AlarmReport.Read(store, beds, from < now ? from : now, to < now ? to : now));
        });

    /// <param name="send">Is given the start and the end that were asked for, and the present.</param>
    private Task WithPeriodAsync(HttpContext context, Func<DateTimeOffset, DateTimeOffset, DateTimeOffset, Task> send)
    {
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

        return send(from > oldest ? from : oldest, to, now);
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

        // Retiring a dead sensor does not send its patient home.
        IEnumerable<BedRow> unwatched = board
            .RetiredBeds(now - StationStore.Kept)
            .Where(bed => bed.Setup?.Admitted == true);
        return context.SendJsonAsync(
            new
            {
                From = from,
                To = now,
                Beds = Beds(unwatched).Select(bed => bed with { Shift = ShiftOf(bed) }),
            }
        );
    }
}
