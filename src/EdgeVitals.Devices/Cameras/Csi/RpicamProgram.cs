using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A Raspberry Pi camera through rpicam-vid, which writes each bare full-range frame and then its metadata, with the
/// sensor's timestamp.
/// </summary>
internal sealed class RpicamProgram : CsiProgram
{
    private readonly LineReader _metadata;
    private FixedExposure? _exposure;

    public RpicamProgram(CameraOptions options, FixedExposure? exposure, RpicamSetup setup)
        : base(
            setup.Program,
            pipe => [.. Arguments(options, exposure, pipe), .. SetupArguments(setup, pipe)],
            new FrameFormat(options.Width, options.Height, PixelLayout.Yuv420, fullRange: true)
        )
    {
        _metadata = new LineReader(Pipe.Reader);
        Unlockable = setup.Tuning is null ? "gamma curve and lens shading" : null;
    }

    public override FixedExposure? Exposure => _exposure;

    protected override bool TryRead(Frame frame)
    {
        // The metadata follows its picture. Waiting for it first, where the pipe holds a whole picture, halves the
        // times that we wake.
        bool canWait = frame.Bytes.Length <= Child.OutputCapacity / 2;
        RpicamMetadata? early = canWait ? RpicamMetadata.Read(_metadata) : null;
        if (!TryFill(frame, Child.Output) || (canWait ? early : RpicamMetadata.Read(_metadata)) is not { } metadata)
        {
            return false;
        }

        (frame.TimeSeconds, _exposure) = metadata;
        return true;
    }

    /// <summary>
    /// The tuning goes into the pipe's folder, which is deleted at the first frame. It has been read by then.
    /// </summary>
    private static string[] SetupArguments(RpicamSetup setup, string pipe)
    {
        string[] mode = setup.Mode is null ? [] : ["--mode", setup.Mode];
        if (setup.Tuning is null)
        {
            return mode;
        }

        string tuning = Path.Join(Path.GetDirectoryName(pipe), "tuning.json");
        File.WriteAllText(tuning, setup.Tuning);
        return [.. mode, "--tuning-file", tuning];
    }

    // Temporal denoising averages the pulse away, and a lens that hunts changes the picture's scale.
    private static string[] Arguments(CameraOptions options, FixedExposure? exposure, string pipe) =>
        [
            "--camera",
            $"{options.Index}",
            "--timeout",
            "0",
            "--nopreview",
            "--codec",
            "yuv420",
            "--flush",
            "--output",
            "-",
            "--width",
            $"{options.Width}",
            "--height",
            $"{options.Height}",
            "--framerate",
            $"{options.FramesPerSecond}",
            "--denoise",
            "off",
            "--autofocus-mode",
            "manual",
            "--lens-position",
            "default",
            "--metadata",
            pipe,
            "--metadata-format",
            "txt",
            .. exposure is { } e
                ? new[]
                {
                    "--shutter",
                    $"{e.ShutterMicroseconds}",
                    "--gain",
                    $"{e.Gain:0.###}",
                    "--awbgains",
                    $"{e.RedGain:0.###},{e.BlueGain:0.###}",
                }
                : [],
        ];
}
