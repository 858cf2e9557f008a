using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>
/// An opened input, which gives its readings once, as it is read. What it is is told from its contents, not its name.
/// </summary>
internal abstract class Recording : IDisposable
{
    private long _frames;
    private double _lastFrameSeconds;

    /// <summary>The share that has been read, where the length is known.</summary>
    public abstract double? Progress { get; }

    /// <summary>After the end: what was wrong with an input that could be read only in part.</summary>
    public abstract string? Warning { get; }

    /// <summary>After the first reading: where the input begins on its own clock.</summary>
    public virtual double StartSeconds => 0;

    /// <summary>The mean over the frames or rows that have been read; null for saved readings.</summary>
    public double? FramesPerSecond => _lastFrameSeconds > 0 ? (_frames - 1) / _lastFrameSeconds : null;

    /// <summary>Whether every bed begins with an admitted patient.</summary>
    public bool IsAdmitted { get; set; }

    /// <param name="times">Its frame rate goes over a video's own.</param>
    public static Recording Open(string path, TimeOptions times = default)
    {
        InputFile.RefuseWorkbook(path);
        // A pipe cannot be looked into and then rewound, so there the name decides.
        bool isTable = Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".TSV";
        bool isVideo = Directory.Exists(path) || (VideoInput.IsPipe(path) && !isTable);
        return (isVideo ? null : TryOpenText(path, times))
            ?? new VideoRecording(
                RecordedVideo.Open(path, new VideoOptions { FramesPerSecond = times.FramesPerSecond })
            );
    }

    /// <summary>A reading per bed per second, in the order of time.</summary>
    public abstract IEnumerable<ReadingPayload> Measure(Settings settings);

    /// <summary>The same readings with all that the alarms judge, which is more than a reading shows.</summary>
    /// <exception cref="InputException">This kind of recording does not hold that.</exception>
    public virtual IEnumerable<BedReading> MeasureBeds(Settings settings) =>
        throw new InputException(
            "--events needs a video or a trace of colours: alarms judge more than saved readings or an oximeter's log hold"
        );

    public abstract void Dispose();

    /// <summary>Counts a frame, or a row that stands for one, towards <see cref="FramesPerSecond"/>.</summary>
    protected double CountFrame(double timeSeconds)
    {
        _frames++;
        return _lastFrameSeconds = timeSeconds;
    }

    private static Recording? TryOpenText(string path, TimeOptions times)
    {
        FileStream file = InputFile.Open(path);
        try
        {
            if (file.CanSeek)
            {
                InputFile.RefuseDocument(file, path);
            }

            if ((file.CanSeek ? TextLines.FirstCharacter(file) : 't') is { } first)
            {
                bool areObservations = first == '{' && SavedObservations.Begins(file);
                var lines = new TextLines(file, path);
                return areObservations ? new SavedObservations(lines)
                    : first == '{' ? new SavedReadings(lines)
                    : new LogRecording(new SampleLog(lines, times), path);
            }
        }
        catch (InputException)
        {
            file.Dispose();
            throw;
        }

        file.Dispose();
        return null;
    }
}
