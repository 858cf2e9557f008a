using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>
/// Motion magnification over a Laplacian pyramid (Wu et al. 2012). Amplifying the change at an edge moves that edge
/// only while (1 + alpha) delta &lt; lambda / 8, so bands of a shorter wavelength lambda get a smaller alpha. The
/// coarsest level is left alone.
/// </summary>
internal sealed class MotionMagnifier(MagnifyOptions options, FrameFormat format) : VideoMagnifier
{
    /// <summary>The finest band is centred on about this many pixels, and each further one on twice as many.</summary>
    private const int FinestWavelength = 4;

    private readonly Channel[] _channels =
    [
        .. Enumerable
            .Range(0, format.PlaneCount)
            .Select(plane =>
                plane == 0
                    ? new Channel(options, format.Width, format.Height, FinestWavelength)
                    : new Channel(
                        options,
                        format.ChromaWidth,
                        format.ChromaHeight,
                        FinestWavelength << format.ChromaShiftX
                    )
            ),
    ];

    /// <summary>
    /// The largest motion delta is the one that just allows the full alpha at the cut-off wavelength.
    /// </summary>
    public static double AlphaAt(double wavelengthPixels, MagnifyOptions options) =>
        Math.Clamp(((1 + options.Alpha) * wavelengthPixels / options.WavelengthPixels) - 1, 0, options.Alpha);

    public override void Observe(Frame frame)
    {
        for (int plane = 0; plane < _channels.Length; plane++)
        {
            _channels[plane].Observe(frame.TimeSeconds, frame.Plane(plane));
        }

        if (format.Layout == PixelLayout.Gbr)
        {
            AttenuateColour(_channels[2].Change.Values, _channels[0].Change.Values, _channels[1].Change.Values);
        }
    }

    public override void Render(Frame source, Frame target)
    {
        for (int plane = 0; plane < _channels.Length; plane++)
        {
            float gain = plane > 0 && format.Layout != PixelLayout.Gbr ? (float)options.Chroma : 1;
            Span<byte> from = source.Plane(plane).Pixels,
                to = target.Plane(plane).Pixels;
            float[] change = _channels[plane].Change.Values;
            for (int i = 0; i < change.Length; i++)
            {
                to[i] = (byte)
                    Math.Clamp(float.ConvertToIntegerNative<int>(from[i] + (gain * change[i]) + 0.5f), 0, 255);
            }
        }

        target.TimeSeconds = source.TimeSeconds;
    }

    private void AttenuateColour(float[] red, float[] green, float[] blue)
    {
        float kept = (float)options.Chroma;
        for (int i = 0; i < red.Length; i++)
        {
            float grey = new Rgb(red[i], green[i], blue[i]).Luma * (1 - kept);
            red[i] = grey + (kept * red[i]);
            green[i] = grey + (kept * green[i]);
            blue[i] = grey + (kept * blue[i]);
        }
    }

    private sealed class Channel
    {
        private readonly Pyramid _pyramid;
        private readonly (IirBandPass Filter, float Alpha)[] _bands;

        public Channel(MagnifyOptions options, int width, int height, int finestWavelength)
        {
            // Down to a level of four to eight samples.
            _pyramid = new Pyramid(width, height, Math.Max(1, int.Log2(Math.Min(width, height)) - 2));
            _bands =
            [
                .. _pyramid
                    .Levels[..^1]
                    .Select(
                        (level, i) =>
                            (
                                new IirBandPass(level.Values.Length, options.LowBpm / 60, options.HighBpm / 60),
                                (float)AlphaAt(finestWavelength << i, options)
                            )
                    ),
            ];
        }

        /// <summary>What to add to the frame that was observed last.</summary>
        public FloatImage Change => _pyramid.Levels[0];

        /// <summary>
        /// In place: each level becomes its band, then that band's amplified change, then the sum of the changes from
        /// there up.
        /// </summary>
        public void Observe(double timeSeconds, Plane plane)
        {
            FloatImage[] levels = _pyramid.Levels;
            _pyramid.Build(plane);
            for (int i = 0; i < _bands.Length; i++)
            {
                _pyramid.AddDoubled(levels[i + 1], levels[i], -1);
                _bands[i].Filter.Push(timeSeconds, levels[i].Values);
                _bands[i].Filter.Read(timeSeconds, _bands[i].Alpha, levels[i].Values);
            }

            for (int i = _bands.Length - 2; i >= 0; i--)
            {
                _pyramid.AddDoubled(levels[i + 1], levels[i], 1);
            }
        }
    }
}
