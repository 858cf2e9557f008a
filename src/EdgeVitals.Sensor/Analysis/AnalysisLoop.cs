using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Sensor.Beds;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Examining;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.Hosting;

namespace EdgeVitals.Sensor.Analysis;

/// <summary>
/// The daemon's heart, on a thread of its own: frames in, readings and alarms out. It waits for frames, and never for
/// the network or the disk.
/// </summary>
internal sealed class AnalysisLoop(
    Ward ward,
    BedSet beds,
    IFrameFeed feed,
    CommandInbox commands,
    SensorReporter reporter,
    HealthMonitor health,
    Watchdog watchdog,
    LiveViewProvider liveView,
    FaceCommandHandler faces
) : BackgroundService
{
    /// <summary>
    /// Longer than the gap between frames at the slowest rate, so that a second is closed without a picture only when
    /// none is coming.
    /// </summary>
    private static readonly TimeSpan FrameWait = TimeSpan.FromMilliseconds(250);

    private readonly List<BedReading> _readings = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(
            () => Run(stoppingToken),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private void Run(CancellationToken stopping)
    {
        Thread.CurrentThread.Name = "analysis";
        reporter.Introduce();
        while (!stopping.IsCancellationRequested)
        {
            Turn();
        }

        foreach (MonitoredBed bed in beds.All)
        {
            bed.CloseMinute();
        }

        reporter.Commit();
    }

    private void Turn()
    {
        using (Frame? frame = feed.Take(FrameWait))
        {
            if (frame is null)
            {
                ward.AdvanceWithoutPicture(feed.NowSeconds - FrameWait.TotalSeconds, _readings);
            }
            else
            {
                ward.Push(frame, _readings);
                liveView.NoteFrame(frame);
            }

            faces.Turn(frame);
            health.NoteTurn(sawFrame: frame is not null);
        }

        if (_readings.Count > 0)
        {
            beds.Observe(_readings, feed.NowSeconds);
            liveView.NoteSecond(_readings, feed.NowSeconds);
            health.NoteSecond(_readings[^1].Second);
            watchdog.Feed();
            _readings.Clear();
        }

        while (commands.TryTake(out BedCommand? command))
        {
            beds.Take(command);
        }

        reporter.Commit();
    }
}
