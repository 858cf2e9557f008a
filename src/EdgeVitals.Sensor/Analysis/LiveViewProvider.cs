using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Beds;
using EdgeVitals.Sensor.Publishing;

namespace EdgeVitals.Sensor.Analysis;

/// <summary>A bed at one reading.</summary>
internal sealed record BedSnapshot(MonitoredBed Bed, BedReading Measured, ReadingPayload Reading, BedView View);

/// <param name="Age">How long ago the readings' picture was taken.</param>
internal sealed record WardSnapshot(IReadOnlyList<BedSnapshot> Beds, TimeSpan Age);

/// <summary>
/// Lets other threads see what only the analysis thread may touch. They ask and wait, and it answers at its next frame
/// or second, so it does nothing for them while nobody asks. It also publishes the <c>waveform</c> topic.
/// </summary>
internal sealed class LiveViewProvider(Ward ward, BedSet beds, SensorReporter reporter)
{
    private readonly Lock _lock = new();
    private readonly List<(TaskCompletionSource<Frame> Wanted, Frame? Spare)> _viewers = [];
    private TaskCompletionSource<WardSnapshot>? _second;

    public Task<WardSnapshot> NextSecondAsync()
    {
        var mine = new TaskCompletionSource<WardSnapshot>(TaskCreationOptions.RunContinuationsAsynchronously);
        return (Interlocked.CompareExchange(ref _second, mine, null) ?? mine).Task;
    }

    /// <summary>The caller's own copy of the next frame, with the paused beds blanked.</summary>
    /// <param name="spare">Its last copy, to be written over.</param>
    public async Task<Frame> NextPictureAsync(Frame? spare, CancellationToken cancellation)
    {
        var wanted = new TaskCompletionSource<Frame>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            _viewers.Add(
                reporter.Settings.Web.Preview
                    ? (wanted, spare)
                    : throw new InvalidOperationException("web.preview is off.")
            );
        }

        try
        {
            return await wanted.Task.WaitAsync(cancellation);
        }
        finally
        {
            lock (_lock)
            {
                _viewers.Remove((wanted, spare));
            }
        }
    }

    public void NoteFrame(Frame frame)
    {
        lock (_lock)
        {
            foreach ((TaskCompletionSource<Frame> wanted, Frame? spare) in _viewers)
            {
                wanted.SetResult(
                    CopyWithoutPausedBeds(frame, spare?.Format == frame.Format ? spare : new Frame(frame.Format))
                );
            }

            _viewers.Clear();
        }
    }

    public void NoteSecond(List<BedReading> readings, double nowSeconds)
    {
        TaskCompletionSource<WardSnapshot>? wanted = Interlocked.Exchange(ref _second, null);
        if (wanted is not null || reporter.Settings.Mqtt.Waveform)
        {
            WardSnapshot snapshot = Look(readings, nowSeconds);
            wanted?.SetResult(snapshot);
            foreach (BedSnapshot seen in reporter.Settings.Mqtt.Waveform ? snapshot.Beds : [])
            {
                string topic = reporter.Topics.Bed(seen.Bed.Id, BedTopic.Waveform);
                reporter.Publisher.Live(
                    topic,
                    Json.Serialize(WaveformPayload.From(seen.Reading, seen.View)),
                    snapshot.Age
                );
            }
        }
    }

    private static void Blank(Frame frame, Zone zone)
    {
        (float first, float second, float third) = frame.Format.FromRgb(new Rgb(32, 32, 32));
        for (int index = 0; index < frame.Format.PlaneCount; index++)
        {
            Plane plane = frame.Plane(index);
            int left = (int)(zone.X * plane.Width),
                right = Math.Min(plane.Width, (int)Math.Ceiling((zone.X + zone.Width) * plane.Width));
            for (
                int y = (int)(zone.Y * plane.Height);
                y < Math.Min(plane.Height, (zone.Y + zone.Height) * plane.Height);
                y++
            )
            {
                plane
                    .Row(y)[left..right]
                    .Fill(
                        (byte)
                            Math.Round(
                                index switch
                                {
                                    0 => first,
                                    1 => second,
                                    _ => third,
                                }
                            )
                    );
            }
        }
    }

    private Frame CopyWithoutPausedBeds(Frame frame, Frame copy)
    {
        copy.TimeSeconds = frame.TimeSeconds;
        frame.Bytes.CopyTo(copy.Bytes);
        foreach ((_, BedSettings plan) in beds.All.Zip(reporter.Settings.Beds.Items).Where(pair => pair.First.IsPaused))
        {
            Blank(copy, plan.Zone);
        }

        return copy;
    }

    private WardSnapshot Look(List<BedReading> readings, double nowSeconds)
    {
        long second = readings[^1].Second;
        IEnumerable<BedSnapshot> snapshot =
            from bed in beds.All
            from measured in readings
            where measured.Bed == bed.Id && measured.Second == second
            select new BedSnapshot(bed, measured, bed.Latest!, ward.Describe(bed.Id) ?? new BedView { Bed = bed.Id });
        return new WardSnapshot([.. snapshot], TimeSpan.FromSeconds(Math.Max(0, nowSeconds - second)));
    }
}
