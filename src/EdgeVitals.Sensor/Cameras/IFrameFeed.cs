using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Sensor.Cameras;

/// <param name="Fault">Why no frames are coming, in words; null while they are.</param>
/// <param name="Dropped">Frames that analysis was too slow to take.</param>
internal readonly record struct FeedHealth(string? Fault, long Dropped, long Restarts);

/// <summary>
/// Where the analysis loop gets its pictures and its clock. A test gives it one that runs through hours as fast as they
/// are analysed.
/// </summary>
internal interface IFrameFeed : IDisposable
{
    /// <summary>The present, on the frames' clock, which never steps.</summary>
    double NowSeconds { get; }

    /// <summary>Any thread may ask.</summary>
    FeedHealth Health { get; }

    /// <summary>The next frame, which the caller disposes; null if none came within the wait.</summary>
    Frame? Take(TimeSpan wait);
}
