using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>
/// Shrink, band-pass, amplify, enlarge, add. Every step is linear, so each plane is treated by itself, whether it is
/// YUV or RGB.
/// </summary>
internal sealed class ColourMagnifier(MagnifyOptions options, FrameFormat format) : VideoMagnifier
{
    private readonly Channel[] _channels =
    [
        .. Enumerable
            .Range(0, format.PlaneCount)
            .Select(plane =>
                plane == 0
                    ? new Channel(options, format.Width, format.Height, options.Level)
                    : new Channel(options, format.ChromaWidth, format.ChromaHeight, options.Level - format.ChromaShiftX)
            ),
    ];

    public override double DelaySeconds =>
        options.Variant == MagnifyVariant.GdownIdeal ? IdealBandPass.WindowSeconds / 2 : 0;

    public override void Observe(Frame frame)
    {
        for (int plane = 0; plane < _channels.Length; plane++)
        {
            _channels[plane].Observe(frame.TimeSeconds, frame.Plane(plane));
        }
    }

    public override void Render(Frame source, Frame target)
    {
        for (int plane = 0; plane < _channels.Length; plane++)
        {
            _channels[plane].Render(source.TimeSeconds, (float)options.Alpha, source.Plane(plane), target.Plane(plane));
        }

        target.TimeSeconds = source.TimeSeconds;
    }

    private sealed class Channel
    {
        private readonly Pyramid? _pyramid;
        private readonly FloatImage _grid,
            _changes;
        private readonly ITemporalFilter _filter;
        private readonly LinearEnlarger _enlarger;

        public Channel(MagnifyOptions options, int width, int height, int level)
        {
            int side = 1 << level;
            if (options.Variant == MagnifyVariant.GdownIirFast)
            {
                _grid = new FloatImage(
                    Math.Max(1, (width + (side / 2)) / side),
                    Math.Max(1, (height + (side / 2)) / side)
                );
                _enlarger = new LinearEnlarger(
                    width,
                    height,
                    Spacing.OfCells(width, _grid.Width),
                    Spacing.OfCells(height, _grid.Height)
                );
            }
            else
            {
                _pyramid = new Pyramid(width, height, level);
                _grid = _pyramid.Levels[^1];
                _enlarger = new LinearEnlarger(
                    width,
                    height,
                    new Spacing(0, side, _grid.Width),
                    new Spacing(0, side, _grid.Height)
                );
            }

            _changes = _grid.Blank();
            double lowHz = options.LowBpm / 60;
            double highHz = options.HighBpm / 60;
            _filter =
                options.Variant == MagnifyVariant.GdownIdeal
                    ? new IdealBandPass(lowHz, highHz)
                    : new IirBandPass(_grid.Values.Length, lowHz, highHz);
        }

        public void Observe(double timeSeconds, Plane plane)
        {
            if (_pyramid is null)
            {
                AreaResize.Reduce(
                    plane,
                    new Box(0, 0, plane.Width, plane.Height),
                    _grid.Width,
                    _grid.Height,
                    _grid.Values
                );
            }
            else
            {
                _pyramid.Build(plane);
            }

            _filter.Push(timeSeconds, _grid.Values);
        }

        public void Render(double timeSeconds, float alpha, Plane source, Plane target)
        {
            _filter.Read(timeSeconds, alpha, _changes.Values);
            _enlarger.Add(_changes, source, target);
        }
    }
}
