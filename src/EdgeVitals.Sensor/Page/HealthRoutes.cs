using EdgeVitals.Core.Alarms;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Beds;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace EdgeVitals.Sensor.Page;

/// <summary><c>/healthz</c> and <c>/metrics</c>. They tell of the sensor, and carry no patient's rates.</summary>
internal sealed class HealthRoutes(HealthMonitor health, BedSet beds) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], HealthAsync);
        routes.MapGet("/metrics", MetricsAsync);
    }

    private static void AddBed(MetricFactory metrics, MonitoredBed bed)
    {
        Gauge ok = metrics.CreateGauge("edgevitals_reading_ok", "1 while the vital has a number.", "bed", "vital");
        ok.WithLabels(bed.Id, "pulse").Set(bed.Latest?.Pulse.Bpm is null ? 0 : 1);
        ok.WithLabels(bed.Id, "breathing").Set(bed.Latest?.Breathing.Bpm is null ? 0 : 1);

        Gauge alarms = metrics.CreateGauge(
            "edgevitals_alarms_active",
            "Alarms that sound: neither acknowledged nor advisory.",
            "bed",
            "priority"
        );
        foreach (AlarmPriority priority in Enum.GetValues<AlarmPriority>())
        {
            int active = bed.Alarms.Standing.Count(alarm =>
                alarm.Priority == priority && alarm is { State: AlarmState.Active, Advisory: false }
            );
            alarms.WithLabels(bed.Id, Json.Name(priority)).Set(active);
        }

        if (bed.Oximeter?.Agreement is { } agreement)
        {
            Gauge disagreeing = metrics.CreateGauge(
                "edgevitals_oximeter_disagreeing",
                "1 while camera and oximeter have long differed.",
                "bed"
            );
            disagreeing.WithLabels(bed.Id).Set(agreement.Disagreeing ? 1 : 0);
        }
    }

    private static void AddBox(MetricFactory metrics, HealthPayload now)
    {
        metrics
            .CreateGauge("edgevitals_info", "Always 1.", "sensor", "version")
            .WithLabels(now.Sensor, InfoPayload.ProgramVersion)
            .Set(1);
        Gauge problems = metrics.CreateGauge(
            "edgevitals_problem",
            "1 while the problem keeps the sensor from its job.",
            "problem"
        );
        foreach (HealthProblem problem in Enum.GetValues<HealthProblem>())
        {
            problems.WithLabels(Json.Name(problem)).Set(now.Problems.Contains(problem) ? 1 : 0);
        }

        Gauge warnings = metrics.CreateGauge("edgevitals_warning", "1 while something needs a technician.", "warning");
        foreach (HealthWarning warning in Enum.GetValues<HealthWarning>())
        {
            warnings.WithLabels(Json.Name(warning)).Set(now.Warnings.Contains(warning) ? 1 : 0);
        }

        metrics.CreateGauge("edgevitals_uptime_seconds", "Time since the daemon started.").Set(now.UptimeSeconds);
        metrics
            .CreateGauge("edgevitals_frames_per_second", "Frames analysed a second, over the last ten.")
            .Set(now.Fps);
        metrics.CreateGauge("edgevitals_outbox_depth", "Messages that wait for the broker.").Set(now.OutboxDepth);
        metrics.CreateGauge("process_resident_memory_bytes", "Resident memory.").Set(now.MemoryBytes);
        metrics.CreateCounter("edgevitals_frames_total", "Frames analysed.").Inc(now.Frames);
        metrics
            .CreateCounter("edgevitals_frames_dropped_total", "Frames that analysis was too slow to take.")
            .Inc(now.FramesDropped);
        metrics
            .CreateCounter("edgevitals_camera_restarts_total", "Times that the camera was opened again.")
            .Inc(now.CameraRestarts);
        metrics
            .CreateCounter("edgevitals_live_dropped_total", "Live messages that grew too old to send.")
            .Inc(now.LiveDropped);
        metrics
            .CreateCounter("edgevitals_broker_connections_total", "Connections made to the broker.")
            .Inc(now.BrokerConnections);
        metrics
            .CreateCounter("edgevitals_outbox_shed_total", "Messages given up because the outbox was full.")
            .Inc(now.OutboxShed);
        metrics
            .CreateCounter("edgevitals_outbox_damaged_total", "Damaged databases that were set aside.")
            .Inc(now.OutboxDamaged);
        if (now.CpuCelsius is { } celsius)
        {
            metrics.CreateGauge("edgevitals_cpu_celsius", "The processor's temperature.").Set(celsius);
        }
    }

    private Task HealthAsync(HttpContext context)
    {
        HealthPayload now = health.Snapshot();
        context.Response.StatusCode = now.Ok ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        context.Response.ContentType = "application/json";
        return context.Response.WriteAsync(Json.Serialize(now) + "\n");
    }

    /// <summary>The registry is made for each scrape, so that metrics cost nothing while nobody asks.</summary>
    private Task MetricsAsync(HttpContext context)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        AddBox(metrics, health.Snapshot());
        foreach (MonitoredBed bed in beds.All)
        {
            AddBed(metrics, bed);
        }

        context.Response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        return registry.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
    }
}
