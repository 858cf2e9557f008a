namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Frames with the times that their container or driver states: from any origin, not always rising, and NaN where there
/// is none.
/// </summary>
internal interface IDecoder : IStoredFrames
{
    /// <summary>The length that the input claims, known once a frame has been read.</summary>
    double? StatedSeconds { get; }

    double? StatedFramesPerSecond { get; }

    /// <summary>
    /// Where the first frame lies on the container's clock. A clip that was cut between key frames begins with sound
    /// alone.
    /// </summary>
    double FirstSeconds { get; }
}
