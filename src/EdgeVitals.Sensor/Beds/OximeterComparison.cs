using EdgeVitals.Core.Agreement;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Messages;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Beds;

/// <summary>The clip's newest state. It must not wait for the bus.</summary>
internal delegate OximeterState OximeterSource();

/// <summary>
/// Sets the finger clip beside one bed's camera: publishes their agreement, and lets the clip teach. Analysis thread
/// only.
/// </summary>
internal sealed partial class OximeterComparison(OximeterSource clip, Ward ward, BedReporter reporter, ILogger log)
{
    private const int PublishEverySeconds = 10;

    private readonly RunningAgreement _agreement = new();
    private string? _problem;

    /// <summary>The figures as last published. Any thread may read them.</summary>
    public AgreementPayload? Agreement { get; private set; }

    public CalibrationProgress Progress => ward.Calibration(reporter.Bed);

    public OximeterPayload Observe(BedReading camera)
    {
        OximeterState state = clip();
        if ((state.Problem is null) != (_problem is null))
        {
            LogDevice(
                log,
                state.Problem is null ? LogLevel.Information : LogLevel.Warning,
                state.Problem ?? "it answers again"
            );
        }

        _problem = state.Problem;
        OximeterReading reading =
            camera.Pulse.Status == VitalStatus.Paused ? new(null, null, OximeterStatus.Paused) : state.Reading;
        bool disagreed = _agreement.DisagreesForLong;
        _agreement.Add(camera.Pulse.Bpm, reading.Bpm);
        ward.Teach(reporter.Bed, reading.Bpm);

        if (_agreement.DisagreesForLong && !disagreed)
        {
            LogDisagreement(log, reporter.Bed, RunningAgreement.LongDisagreementSeconds);
        }

        if (Agreement is null || camera.Second % PublishEverySeconds == 0 || _agreement.DisagreesForLong != disagreed)
        {
            Publish();
        }

        return OximeterPayload.From(reading);
    }

    /// <summary>Starts a fresh round of learning, so that one ends within a technician's two minutes.</summary>
    public void StartRound() => ward.StartCalibration(reporter.Bed);

    public void Reset()
    {
        _agreement.Reset();
        Publish();
    }

    [LoggerMessage("Oximeter: {What}")]
    private static partial void LogDevice(ILogger log, LogLevel level, string what);

    [LoggerMessage(
        LogLevel.Warning,
        "{Bed}: camera and oximeter have disagreed for {Seconds} s: one of them is wrong, or the clip is on someone else"
    )]
    private static partial void LogDisagreement(ILogger log, string bed, int seconds);

    private void Publish()
    {
        Agreement = new AgreementPayload
        {
            Sensor = reporter.Sensor,
            Bed = reporter.Bed,
            Time = reporter.Now,
            Seconds = _agreement.Seconds,
            Disagreeing = _agreement.DisagreesForLong,
            Learnt = ward.Learnt(reporter.Bed) is not null,
            Simulated = reporter.Simulated,
        }.With(_agreement.Summarise());
        reporter.Retain(BedTopic.Agreement, Json.Serialize(Agreement));
    }
}
