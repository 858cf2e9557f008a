using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Records;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace EdgeVitals.Station.Page;

/// <summary><c>/metrics</c>. It tells of the station, and carries no bed's name or rates.</summary>
internal sealed class MetricsRoutes(WardBoard board, IncidentTracker incidents, EscalationSender escalation) : IRoutes
{
    private const string Prefix = "edgevitals_station_";

    public void Map(IEndpointRouteBuilder routes) => routes.MapGet("/metrics", MetricsAsync);

    /// <summary>The registry is made for each scrape, so that metrics cost nothing while nobody asks.</summary>
    private Task MetricsAsync(HttpContext context)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        StationHealth health = board.Health;
        AddStation(metrics, health);
        AddWard(metrics, health);
        AddPagers(metrics);
        context.Response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        return registry.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
    }

    private static void AddStation(MetricFactory metrics, StationHealth health)
    {
        metrics.CreateGauge(Prefix + "info", "Always 1.", "version").WithLabels(InfoPayload.ProgramVersion).Set(1);
        metrics
            .CreateGauge(Prefix + "broker_connected", "1 while the broker passes messages on.")
            .Set(health.Ok ? 1 : 0);
        metrics
            .CreateGauge(Prefix + "storage_failing", "1 while a restart would lose something.")
            .Set(health.StorageFault is null ? 0 : 1);
        metrics.CreateCounter(Prefix + "events_total", "Events that arrived.").Inc(health.Events);
        metrics.CreateCounter(Prefix + "events_lost_total", "Events that never arrived.").Inc(health.EventsLost);
        metrics
            .CreateCounter(Prefix + "skipped_total", "Messages that were malformed or past a limit.")
            .Inc(health.Skipped);
        metrics.CreateGauge("process_resident_memory_bytes", "Resident memory.").Set(Environment.WorkingSet);
    }

    private void AddWard(MetricFactory metrics, StationHealth health)
    {
        List<BedRow> places = board.Beds();
        List<BedRow> beds = places.FindAll(bed => !bed.Face);
        metrics.CreateGauge(Prefix + "beds", "Beds on the board.").Set(beds.Count);
        metrics
            .CreateGauge(Prefix + "beds_not_monitored", "Beds that are silent, blind or paused.")
            .Set(beds.Count(bed => !health.Ok || !bed.IsMonitored()));

        Gauge alarms = metrics.CreateGauge(Prefix + "alarms_active", "Alarms that sound.", "priority");
        List<AlarmEvent> sounding = [.. places.SelectMany(bed => bed.Alarms).Where(alarm => alarm.Sounds())];
        alarms.WithLabels("high").Set(sounding.Count(alarm => alarm.IsHighAndUnanswered()));
        alarms.WithLabels("medium").Set(sounding.Count(alarm => !alarm.IsHighAndUnanswered()));

        Gauge faults = metrics.CreateGauge(Prefix + "faults", "Faults on the board.", "kind");
        List<ShownFault> standing = incidents.Faults();
        foreach (IncidentKind kind in Enum.GetValues<IncidentKind>().Except([IncidentKind.Alarm, IncidentKind.Test]))
        {
            faults.WithLabels(Json.Name(kind)).Set(standing.Count(fault => fault.Kind == Json.Name(kind)));
        }
    }

    private void AddPagers(MetricFactory metrics)
    {
        foreach ((int index, StepRecord record) in escalation.Steps.Index())
        {
            string step = $"{index + 1}";
            Counter pages = metrics.CreateCounter(
                Prefix + "pages_total",
                "Attempts to post a message.",
                "step",
                "result"
            );
            pages.WithLabels(step, "delivered").Inc(record.Delivered);
            pages.WithLabels(step, "failed").Inc(record.Failed);
            metrics
                .CreateGauge(Prefix + "pager_failing", "1 while the step's latest attempt has failed.", "step")
                .WithLabels(step)
                .Set(record.Fault is null ? 0 : 1);
        }
    }
}
