using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Recordings.References;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>
/// Opens a recording's reference after its first second, when its clock is known, so that a wrong one is refused before
/// a long wait. What depends on the recording's length is settled at its end.
/// </summary>
internal sealed class ReferenceLoader(ScoredInput subject, Scoring scoring, Recording recording)
{
    private ReferenceFile? _file;
    private double _firstSecond,
        _lastSecond;

    private double? FramesPerSecond => scoring.FramesPerSecond ?? recording.FramesPerSecond;

    /// <summary>Notes how far the recording has been read.</summary>
    public void Reach(double second)
    {
        _lastSecond = second;
        if (_file is null && subject.Reference is { } path && (second >= 1 || recording is SavedReadings))
        {
            _firstSecond = second;
            _file = Open(path);
        }
    }

    public ReferenceFile? Finish(Action<string?> warn)
    {
        // The rate of one second's frames is too rough for minutes of frame numbers.
        if (
            _file is { CountsFrames: true }
            && scoring.FramesPerSecond is null
            && !VideoInput.IsPipe(subject.Reference!)
        )
        {
            _file = Open(subject.Reference!);
        }

        string? doubt = _file?.CheckTimeUnit(_lastSecond - _firstSecond + 1, FramesPerSecond);
        warn(_file?.Warning);
        warn(doubt);
        return _file;
    }

    private ReferenceFile Open(string path) =>
        ReferenceReader.Open(
            path,
            new ReferenceRequest(scoring.Vital == VitalName.Breathing, recording.StartSeconds)
            {
                Column = scoring.Column,
                Times = new TimeOptions(scoring.TimeUnit, FramesPerSecond),
            }
        );
}
