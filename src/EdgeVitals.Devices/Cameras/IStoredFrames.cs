namespace EdgeVitals.Devices.Cameras;

/// <summary>Frames as they were stored: their pixels may not be square, and their size may change.</summary>
internal interface IStoredFrames : IFrameSource
{
    /// <summary>The width over the height of a pixel of the frame that was read last.</summary>
    double PixelAspect { get; }
}
