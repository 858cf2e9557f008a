using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A Jetson camera through GStreamer. NVIDIA's plug-in prints on standard output, so the frames travel by the pipe; an
/// identity element announces each one's size and time among that text.
/// </summary>
internal sealed class JetsonProgram : CsiProgram
{
    private const double WhiteBalanceSeconds = 2;

    private readonly LineReader _text;

    private JetsonProgram(
        CameraOptions options,
        string program,
        string[] leading,
        string[] locks,
        string input,
        JetsonSetup setup
    )
        : base(
            program,
            pipe => [.. leading, .. Pipeline(options, locks, pipe)],
            new FrameFormat(options.Width, options.Height, PixelLayout.Yuv420),
            input
        )
    {
        _text = new LineReader(Child.Output);
        Unlockable = setup.Python is null ? "white balance once it had settled" : null;
    }

    // The plug-in does not tell its exposure. This suits a lit room, and is trimmed from there.
    public override FixedExposure? Exposure => new FixedExposure(20_000, 2);

    public static JetsonProgram Start(CameraOptions options, FixedExposure? exposure, JetsonSetup setup)
    {
        if (exposure is { } locked && setup.Python is { } python)
        {
            string frames = $"{Math.Round(WhiteBalanceSeconds * options.FramesPerSecond)}";
            return new JetsonProgram(
                options,
                python,
                ["-I", "-", frames],
                ["name=camera", .. Pinned(locked)],
                JetsonSetup.Script,
                setup
            );
        }

        return new JetsonProgram(
            options,
            setup.Launcher,
            ["--verbose"],
            exposure is { } early ? ["awblock=true", .. Pinned(early)] : [],
            "",
            setup
        );
    }

    protected override bool TryRead(Frame frame)
    {
        while (_text.TryRead(out ReadOnlySpan<byte> line))
        {
            if (
                line.After("(stamp:sink) ("u8) is { IsEmpty: false } buffer
                && buffer.After("pts:"u8) is { IsEmpty: false } time
            )
            {
                if (buffer.Number() != frame.Bytes.Length)
                {
                    throw new IOException(
                        $"GStreamer's frames have {buffer.Number()} bytes, not {frame.Bytes.Length}: "
                            + "try a width that is a multiple of 256"
                    );
                }

                frame.TimeSeconds = time.ClockSeconds();
                return TryFill(frame, Pipe.Reader);
            }
        }

        return false;
    }

    private static string[] Pinned(FixedExposure exposure)
    {
        long nanoseconds = exposure.ShutterMicroseconds * 1000L;
        double analogue = Analogue(exposure),
            digital = exposure.Gain / analogue;
        return
        [
            "aelock=true",
            "aeantibanding=0",
            $"exposuretimerange={nanoseconds} {nanoseconds}",
            $"gainrange={analogue:0.###} {analogue:0.###}",
            $"ispdigitalgainrange={digital:0.###} {digital:0.###}",
        ];
    }

    // GStreamer escapes the spaces inside each argument itself.
    private static string[] Pipeline(CameraOptions options, string[] locks, string pipe) =>
        [
            "nvarguscamerasrc",
            $"sensor-id={options.Index}",
            "tnr-mode=0",
            "ee-mode=0",
            .. locks,
            "!",
            $"video/x-raw(memory:NVMM),width={options.Width},height={options.Height},"
                + $"framerate={Math.Round(options.FramesPerSecond)}/1",
            "!",
            "nvvidconv",
            "!",
            "video/x-raw,format=I420",
            "!",
            "identity",
            "name=stamp",
            "silent=false",
            "!",
            "filesink",
            $"location={pipe}",
            "buffer-mode=unbuffered",
            "sync=false",
        ];

    // The IMX219 stops at 10.6, and the plug-in ignores a range beyond the sensor's.
    private static double Analogue(FixedExposure exposure) => Math.Min(exposure.Gain, 10);
}
