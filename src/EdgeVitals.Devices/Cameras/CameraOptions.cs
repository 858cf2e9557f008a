using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

public enum CameraKind
{
    /// <summary>A video, or a pipe of Y4M, played in real time.</summary>
    File,
    Usb,
    Rpicam,
    Jetson,
    Rtsp,
    Command,
}

/// <summary>
/// Which camera to open, and how. The text of <see cref="Source"/> may hold a password: log <see cref="Name"/>.
/// </summary>
public sealed record CameraOptions
{
    /// <summary>
    /// A device such as /dev/video0, "rpicam", "jetson", an rtsp:// address, "command", or a video file.
    /// </summary>
    public required string Source { get; init; }

    /// <summary>For the source "command": a program that writes Y4M to standard output, and its arguments.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>Whether a file starts again at its end.</summary>
    public bool Loop { get; init; }

    public int Width { get; init; } = 640;

    public int Height { get; init; } = 480;

    public double FramesPerSecond { get; init; } = 30;

    /// <summary>Which CSI camera, where the board has several.</summary>
    public int Index { get; init; }

    /// <summary>Whether exposure and white balance are locked once they have settled.</summary>
    public bool LockExposure { get; init; } = true;

    /// <summary>50 or 60. A locked shutter is a whole number of the lamps' flickers.</summary>
    public int MainsHz { get; init; } = 50;

    public VideoDecoder Decoder { get; init; }

    /// <summary>For RTSP: the password of the user that the address names.</summary>
    public string? Password { get; init; }

    /// <summary>
    /// For a Raspberry Pi: the sensor's mode as WIDTH:HEIGHT, or "nearest" to leave it to the camera. Null sees the
    /// most.
    /// </summary>
    public string? Mode { get; init; }

    /// <summary>For a Raspberry Pi: a libcamera tuning file to start from, in place of the camera's own.</summary>
    public string? TuningFile { get; init; }

    /// <summary>For rtsps: PEM text with the camera's own certificate, or its CA's. Null checks nothing.</summary>
    public string? TrustedCertificates { get; init; }

    /// <summary>The stream is encrypted, but anyone could be at its other end.</summary>
    public bool IsUnverified => IsRtsps && TrustedCertificates is null;

    public CameraKind Kind =>
        Source.ToUpperInvariant() switch
        {
            "RPICAM" => CameraKind.Rpicam,
            "JETSON" => CameraKind.Jetson,
            "COMMAND" => CameraKind.Command,
            ['R', 'T', 'S', 'P', ':', ..] or ['R', 'T', 'S', 'P', 'S', ':', ..] => CameraKind.Rtsp,
            _ when Source.StartsWith("/dev/", StringComparison.Ordinal)
                    && Source.Split('/')[2] is not ("shm" or "fd" or "stdin") => CameraKind.Usb,
            _ => CameraKind.File,
        };

    /// <summary>The source without secrets, for logs and topics.</summary>
    public string Name =>
        Kind switch
        {
            CameraKind.Command when Command.Count > 0 => Path.GetFileName(Command[0]),
            _ when Kind == CameraKind.Rtsp || Source.Contains("://", StringComparison.Ordinal) => RtspAddress.Name(
                Source
            ),
            _ => Source,
        };

    private bool IsRtsps => Source.StartsWith("rtsps:", StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Name;

    /// <summary>
    /// Every reason why these options can never work, each starting with its key under "camera". A camera that is
    /// merely absent is none.
    /// </summary>
    public IEnumerable<string> Problems()
    {
        (bool IsWrong, string Text)[] rules =
        [
            (
                string.IsNullOrWhiteSpace(Source) || Source.Any(char.IsControl),
                "source must be one line that names a camera or a video"
            ),
            (
                Kind == CameraKind.File && Source.Contains("://", StringComparison.Ordinal),
                "source can be an address only of rtsp:// or rtsps://"
            ),
            (
                Kind == CameraKind.Rtsp && !RtspAddress.IsValid(Source),
                "source is not an address like rtsp://user@host:554/path"
            ),
            (
                Kind == CameraKind.Command && Command.Count == 0,
                "command must list a program that writes Y4M, and its arguments"
            ),
            (Kind != CameraKind.Command && Command.Count > 0, "command is used only with `source: command`"),
            (
                Password is not null && (Kind != CameraKind.Rtsp || !RtspAddress.HasUserOnly(Source)),
                "password_file needs a source like rtsp://user@host/path"
            ),
            (Width is < 1 or > FrameFormat.MaxSide, $"width must be from 1 to {FrameFormat.MaxSide}"),
            (Height is < 1 or > FrameFormat.MaxSide, $"height must be from 1 to {FrameFormat.MaxSide}"),
            (
                Kind == CameraKind.Rpicam && Width % 128 != 0,
                "width must be a multiple of 128 for rpicam, such as 640, 1280 or 1920: it pads other rows"
            ),
            (
                Kind == CameraKind.Jetson && Width % 8 != 0,
                "width must be a multiple of 8 for jetson: it pads other rows"
            ),
            (Kind is CameraKind.Rpicam or CameraKind.Jetson && Height % 2 != 0, "height must be even for a CSI camera"),
            (
                FramesPerSecond is not (>= 1 and <= Y4mHeader.MaxFramesPerSecond),
                $"fps must be from 1 to {Y4mHeader.MaxFramesPerSecond}"
            ),
            (TrustedCertificates is not null && !IsRtsps, "ca_file needs a source that starts with rtsps://"),
            (Mode is not null && Kind != CameraKind.Rpicam, "mode is used only with `source: rpicam`"),
            (
                Mode is not null && !RpicamSensor.IsMode(Mode),
                "mode must be nearest, or a size that `rpicam-vid --list-cameras` gives, as in 1640:1232"
            ),
            (TuningFile is not null && Kind != CameraKind.Rpicam, "tuning_file is used only with `source: rpicam`"),
            (Index < 0, "index must be 0 or more"),
            (MainsHz is not (50 or 60), "mains_hz must be 50 or 60"),
        ];
        return rules.Where(rule => rule.IsWrong).Select(rule => rule.Text);
    }
}
