using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>An opened input, which gives its readings once, as it is read. What it is is told from its contents, not its name.</summary>
internal abstract class Recording : IDisposable
{
    /// <summary>The share that has been read, where the length is known.</summary>
    public abstract double? Progress { get; }

    /// <summary>After the end: what was wrong with an input that could be read only in part.</summary>
    public abstract string? Warning { get; }

    /// <summary>After the first reading: where the input begins on its own clock.</summary>
    public virtual double StartSeconds => 0;

    public static Recording Open(string path)
    {
        InputFile.RefuseWorkbook(path);
        if (path == "-")
        {
            return new VideoRecording(VideoInput.Open(path));
        }

        FileStream file = InputFile.Open(path);
        try
        {
            // A pipe cannot be looked into and then rewound, so there the name decides.
            char? first = file.CanSeek ? TextLines.FirstCharacter(file) : Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".TSV" ? 't' : null;
            if (first is not null)
            {
                var lines = new TextLines(file, path);
                return first == '{' ? new SavedReadings(lines) : new LogRecording(new SampleLog(lines), path);
            }

            if (!file.CanSeek)
            {
                return new VideoRecording(new Y4mReader(file, path));
            }
        }
        catch (InputException)
        {
            file.Dispose();
            throw;
        }

        file.Dispose();
        return new VideoRecording(VideoInput.Open(path));
    }

    /// <summary>A reading per bed per second, in the order of time.</summary>
    public abstract IEnumerable<ReadingPayload> Measure(Settings settings);

    /// <summary>The same readings with all that the alarms judge, which is more than a reading shows.</summary>
    /// <exception cref="InputException">This kind of recording does not hold that.</exception>
    public virtual IEnumerable<BedReading> MeasureBeds(Settings settings) =>
        throw new InputException("--events needs a video or a trace of colours: alarms judge more than saved readings or an oximeter's log hold");

    public abstract void Dispose();
}
