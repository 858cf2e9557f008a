using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Examining;

/// <summary>
/// The seconds of one <c>enrol</c> or <c>examine</c>. On the analysis thread it only copies a frame now and then, and
/// none while the worker is busy with the last.
/// </summary>
internal sealed class FaceWatch(CommandPayload command, BedPlan bed, Ward ward, FaceWorker worker)
{
    private const int EnrolSeconds = 3;

    /// <summary>Looks are spread over the time, within these bounds on their pace.</summary>
    private const int UsualLooks = 15;
    private const double FastestPaceSeconds = 0.2,
        SlowestPaceSeconds = 1;

    /// <summary>On a slow or busy box, the watch goes on for a while to get enough looks for a name.</summary>
    private const int LeastLooks = 5,
        GraceSeconds = 10;

    private readonly FaceSeries _series = new();
    private readonly int _seconds = command.Command == CommandName.Enrol ? EnrolSeconds : command.Seconds;
    private Task<SeenFace?>? _look;
    private Frame? _copy;
    private double _lastLookAt = double.NegativeInfinity;
    private int _secondsPassed;

    /// <summary>What ended it early.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Null until the time is up and the last look is in.</summary>
    public FaceSeries? Result => IsOver && _look is null ? _series : null;

    private bool IsOver => _secondsPassed >= _seconds + (_series.LookCount < LeastLooks ? GraceSeconds : 0);

    public void Observe(ReadingPayload reading)
    {
        if (_secondsPassed++ < _seconds)
        {
            _series.AddSecond(reading.Pulse.Bpm, reading.Breathing.Bpm);
        }
    }

    /// <summary>Takes in the worker's last look, and gives it this frame if the next is due.</summary>
    public void Turn(Frame? frame)
    {
        if (_look is { IsCompleted: true })
        {
            Failure = _look.Exception?.InnerException;
            _series.Add(Failure is null ? _look.Result : null);
            _look = null;
        }

        double pace = Math.Clamp((double)_seconds / UsualLooks, FastestPaceSeconds, SlowestPaceSeconds);
        if (frame is not null && _look is null && Failure is null && !IsOver && frame.TimeSeconds - _lastLookAt >= pace)
        {
            _lastLookAt = frame.TimeSeconds;
            _look = Look(frame);
        }
    }

    /// <summary>Nobody has yet said who the patient is, so for an enrolment they must be alone in the zone.</summary>
    private static SeenFace? OnlyFace(List<SeenFace> faces) =>
        faces.Count > 1 ? throw new InputException(Explanations.SeveralFaces) : faces.FirstOrDefault();

    private Task<SeenFace?> Look(Frame frame)
    {
        Frame copy = _copy = _copy?.Format == frame.Format ? _copy : new Frame(frame.Format);
        frame.Bytes.CopyTo(copy.Bytes);
        if (command.Command == CommandName.Enrol)
        {
            return worker.ReadAsync(reader => OnlyFace(reader.ReadAll(copy, bed.Zone)));
        }

        BedView view = ward.Describe(bed.Id) ?? new BedView { Bed = bed.Id };
        return worker.ReadAsync(reader => reader.ReadTracked(copy, view));
    }
}
