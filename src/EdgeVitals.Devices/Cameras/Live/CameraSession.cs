using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>How a source's times relate to the clock.</summary>
internal enum Timing
{
    /// <summary>True times, and frames as fast as they are read: a file, the simulator.</summary>
    Recorded,

    /// <summary>True times from the camera's own clock, as the frames happen.</summary>
    Stamped,

    /// <summary>Live Y4M: times counted at a rate that the header claims.</summary>
    Nominal,
}

/// <summary>Whether a source's frames have been through a codec that can repeat a picture.</summary>
internal enum Coding
{
    None,
    Coded,

    /// <summary>A file, a pipe or a command, which may bring either.</summary>
    Unknown,
}

/// <summary>One opening of a camera, which lasts until its first fault.</summary>
/// <param name="CanRestart">Whether opening it again may cure silence or a frozen picture.</param>
internal sealed record CameraSession(
    IFrameSource Source,
    Timing Timing,
    bool CanRestart,
    IExposureControl? Exposure = null
) : IDisposable
{
    public Coding Coding { get; init; } = Coding.Unknown;

    /// <exception cref="IOException">The camera is not there, or refuses.</exception>
    /// <exception cref="InputException">A file or a program is missing or wrong.</exception>
    public static CameraSession Open(CameraOptions options, FramePool filePool)
    {
        CameraSession session = options.Kind switch
        {
            CameraKind.Usb => Of(new UsbCamera(options)),
            CameraKind.Rpicam => OfRpicam(options, RpicamSetup.Discover(options)),
            CameraKind.Jetson => OfJetson(options, JetsonSetup.Discover()),
            CameraKind.Rtsp => new(new RtspCamera(options), Timing.Stamped, CanRestart: true) { Coding = Coding.Coded },
            CameraKind.Command => new(new CommandCamera(options.Command), Timing.Nominal, CanRestart: true),
            _ => OfFile(VideoInput.Open(options.Source, options.Decoder, filePool)),
        };
        return options.LockExposure ? session : session with { Exposure = null };
    }

    public void Dispose() => Source.Dispose();

    private static CameraSession Of<T>(T camera)
        where T : IFrameSource, IExposureControl =>
        new(camera, Timing.Stamped, CanRestart: true, camera) { Coding = Coding.None };

    private static CameraSession OfRpicam(CameraOptions options, RpicamSetup setup) =>
        Of(new CsiCamera(options, exposure => new RpicamProgram(options, exposure, setup)));

    private static CameraSession OfJetson(CameraOptions options, JetsonSetup setup) =>
        Of(new CsiCamera(options, exposure => JetsonProgram.Start(options, exposure, setup)));

    // Y4M of no known length is a pipe, with something live behind it.
    private static CameraSession OfFile(IFrameSource file) =>
        new(file, file is Y4mReader { Progress: null } ? Timing.Nominal : Timing.Recorded, CanRestart: false);
}
