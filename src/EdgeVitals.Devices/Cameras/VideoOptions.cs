namespace EdgeVitals.Devices.Cameras;

/// <summary>How a recording is read.</summary>
public readonly record struct VideoOptions
{
    public const double MinFramesPerSecond = Y4mHeader.MinFramesPerSecond,
        MaxFramesPerSecond = Y4mHeader.MaxFramesPerSecond;

    public VideoDecoder Decoder { get; init; }

    /// <summary>The true rate, which goes over the times that the recording states.</summary>
    public double? FramesPerSecond { get; init; }

    /// <summary>
    /// Give every frame the size and the pixel aspect of the first, for a caller that writes them out again.
    /// </summary>
    public bool KeepsFirstFormat { get; init; }
}
