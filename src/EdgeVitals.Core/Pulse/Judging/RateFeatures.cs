using System.Numerics;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// Describes each rate of a window to the network; <see cref="FeatureGroup"/> lists what is said. Nothing is judged
/// here: the bare factors and offsets only bring each feature to a spread of about 1 around 0.
/// </summary>
internal sealed class RateFeatures
{
    /// <summary>Colours and floors are averaged over this many windows.</summary>
    private const int AveragedWindows = 6;

    /// <summary>The logarithm of the power of a faint pulse, 0.05% of the skin's light.</summary>
    private const float FaintLevel = -16;

    /// <summary>
    /// As shares of the rate: how far an irregular heart spreads its power, and a stretch that holds all of it.
    /// </summary>
    private const float HumpShare = 0.22f,
        FarShare = 0.42f;

    private static readonly Vector4 BlindToBrightness = new(-0.75f, 1, -0.25f, 0);

    private readonly FourSpectra _mixed = new();
    private readonly LineHeights _mixes = new(),
        _contrasts = new();
    private readonly PhaseMemory _phases = new();
    private readonly FrameLock _lock = new();
    private readonly OvertoneComb _comb = new();
    private readonly PowerSums _sums = new();
    private readonly Vector4[] _lastingColour = new Vector4[RateGrid.Count],
        _lastingFloor = new Vector4[RateGrid.Count];
    private readonly Vector4[] _lastingMixColour = new Vector4[RateGrid.Count];
    private int _windows;

    private float Newness => 1f / Math.Min(_windows, AveragedWindows);

    public void Reset()
    {
        _windows = 0;
        _phases.Reset();
    }

    /// <summary>Call once a second.</summary>
    public void Read(PulseWindow window, SkinSpectra spectra, FeatureTable table)
    {
        _windows = Math.Min(_windows + 1, 1000);
        Mix(spectra);
        _phases.StartWindow(window);
        _comb.Add(_mixes, _contrasts, spectra.Interference.Witnesses, _windows);
        _sums.Read(_mixes.Power);
        (Vector4 skin, Vector4 view) = Context(window, spectra);
        for (int rate = 0; rate < RateGrid.Count; rate++)
        {
            DescribeLine(rate, table);
            DescribeColour(rate, spectra, table);
            DescribeMixColour(rate, spectra.Whole, table);
            DescribeRhythm(rate, window.FramesPerSecond, table);
            DescribeWitnesses(rate, spectra.Interference, table);
            table.Set(rate, FeatureGroup.Skin, skin);
            table.Set(rate, FeatureGroup.View, view);
        }
    }

    /// <summary>
    /// Glare, and a codec's step in luma, add the same level to each channel. This mix is blind to that, and to
    /// dimming.
    /// </summary>
    private static Vector4 BlindToGlare(Rgb skin)
    {
        float red = 1 / (skin.R + 2),
            green = 1 / (skin.G + 2),
            blue = 1 / (skin.B + 2);
        float redShare = blue > green && green > red ? (blue - green) / (blue - red) : 0.5f;
        return new Vector4(-redShare, 1, redShare - 1, 0);
    }

    private static float Flag(bool isSo) => isSo ? 1 : 0;

    private (Vector4 Skin, Vector4 View) Context(PulseWindow window, SkinSpectra spectra)
    {
        bool hasColour = spectra.Mixes.HasColour;
        float redness = hasColour ? Math.Clamp((((spectra.Level.R + 2) / (spectra.Level.G + 2)) - 1) / 0.12f, 0, 1) : 0;
        return (
            new Vector4(Flag(!hasColour), Flag(window.Site == Site.Finger), Flag(spectra.Mixes.IsLearnt), redness),
            new Vector4(
                Flag(window.HasPicture),
                Flag(spectra.Interference.Room.IsInView),
                2f / (_windows + 1),
                4 * spectra.Transform.BurstShare
            )
        );
    }

    private void Mix(SkinSpectra spectra)
    {
        // Without colour the differences of channels hold only rounding errors.
        ColourMixes mixes = spectra.Mixes;
        float colour = Flag(mixes.HasColour);
        Vector4 blindToGlare = BlindToGlare(spectra.Level) * colour,
            blindToBrightness = BlindToBrightness * colour;
        for (int bin = 0; bin < FourSpectra.Bins; bin++)
        {
            Vector4 real = spectra.Whole.Real[bin],
                imaginary = spectra.Whole.Imaginary[bin];
            _mixed.Real[bin] = Mixes(real, bin);
            _mixed.Imaginary[bin] = Mixes(imaginary, bin);
            _mixes.Power[bin] = _mixed.Power(bin);
            real = Contrasts(real);
            imaginary = Contrasts(imaginary);
            _contrasts.Power[bin] = (real * real) + (imaginary * imaginary);
        }

        _mixes.Measure();
        _contrasts.Measure();

        Vector4 Mixes(Vector4 rgb, int bin) =>
            new(
                rgb.Y,
                Vector4.Dot(rgb, mixes.First[bin]),
                Vector4.Dot(rgb, blindToBrightness),
                Vector4.Dot(rgb, mixes.Second[bin])
            );

        Vector4 Contrasts(Vector4 rgb) =>
            new((rgb.Y - rgb.X) * colour, (rgb.Y - rgb.Z) * colour, Vector4.Dot(rgb, blindToGlare), rgb.W);
    }

    private void DescribeLine(int rate, FeatureTable table)
    {
        int bin = RateGrid.FirstBin + rate,
            half = (bin + 1) / 2;
        Vector4[] height = _mixes.Height,
            level = _mixes.LogPower;
        float overSecond = level[2 * bin].X - level[bin].X;
        float overHalf = half < FourSpectra.LowestBin ? 0 : level[half].Y - level[bin].Y;
        table.Set(rate, FeatureGroup.Heights, height[bin]);
        table.Set(rate, FeatureGroup.ContrastHeights, _contrasts.Height[bin]);
        table.Set(
            rate,
            FeatureGroup.Levels,
            Vector4.MaxNative((level[bin] - new Vector4(FaintLevel)) / 3, new Vector4(-2.5f))
        );
        table.Set(rate, FeatureGroup.SecondHarmonic, height[2 * bin]);
        table.Set(rate, FeatureGroup.ThirdAndHalf, height[3 * bin], height[half]);
        table.Set(
            rate,
            FeatureGroup.Relatives,
            new Vector4(height[(bin + 1) / 3].Y, height[bin + half].Y, (overSecond + 1) / 3, overHalf / 3)
        );
    }

    private void DescribeColour(int rate, SkinSpectra spectra, FeatureTable table)
    {
        int bin = RateGrid.FirstBin + rate;
        Vector4 real = spectra.Whole.Real[bin],
            imaginary = spectra.Whole.Imaginary[bin];
        Vector4 inStep = (real * real.Y) + (imaginary * imaginary.Y);
        Vector4 outOfStep = Vector4.Abs((imaginary * real.Y) - (real * imaginary.Y));
        _lastingColour[rate] = Vector4.Lerp(_lastingColour[rate], inStep, Newness);
        Vector4 now = OverGreen(inStep),
            lasting = OverGreen(_lastingColour[rate]);
        outOfStep = Vector4.MinNative(2 * outOfStep / (inStep.Y + 1e-14f), new Vector4(2.5f));
        table.Set(rate, FeatureGroup.Colour, new Vector4(now.X, outOfStep.X, now.Z, outOfStep.Z));

        var latePower = new Vector4(spectra.Late.Power(bin).Y, spectra.Late.Power(bin, spectra.Mixes.First[bin]), 0, 0);
        Vector4 fading = Vector4.ClampNative(
            (LineHeights.Log(latePower) - _mixes.LogPower[bin]) / 2,
            new Vector4(-3),
            Vector4.One
        );
        table.Set(rate, FeatureGroup.LastingColourAndFading, new Vector4(lasting.X, lasting.Z, fading.X, fading.Y));

        static Vector4 OverGreen(Vector4 inStep) =>
            Vector4.ClampNative(
                ((inStep / (inStep.Y + 1e-14f)) - new Vector4(0.75f)) * 2,
                new Vector4(-3),
                new Vector4(3)
            );
    }

    private void DescribeMixColour(int rate, FourSpectra colours, FeatureTable table)
    {
        int bin = RateGrid.FirstBin + rate;
        Vector4 inStep = (colours.Real[bin] * _mixed.Real[bin].Y) + (colours.Imaginary[bin] * _mixed.Imaginary[bin].Y);
        inStep.W = _mixes.Power[bin].Y;
        _lastingMixColour[rate] = Vector4.Lerp(
            _lastingMixColour[rate],
            inStep,
            1f / Math.Min(_windows, 2 * AveragedWindows)
        );
        table.Set(rate, FeatureGroup.MixColour, Contrasts(inStep), Contrasts(_lastingMixColour[rate]));

        static Vector4 Contrasts(Vector4 inStep)
        {
            Vector4 contrasts =
                (new Vector4(inStep.Y - inStep.X, inStep.Y - inStep.Z, 0, 0) / (inStep.W + 1e-14f))
                - new Vector4(0.55f, 0.3f, 0, 0);
            return Vector4.ClampNative(contrasts * 2.5f, new Vector4(-3), new Vector4(3));
        }
    }

    private void DescribeRhythm(int rate, double framesPerSecond, FeatureTable table)
    {
        int bin = RateGrid.FirstBin + rate;
        (Vector4 slip, Vector4 shortLag, Vector4 longLag) = _phases.Add(rate, _mixed);
        _lastingFloor[rate] = Vector4.Lerp(_lastingFloor[rate], _mixes.LogFloor[bin], Newness);
        float lastingHeight = LineHeights.Soften(_mixes.LogPower[bin] - _lastingFloor[rate]).Y;
        table.Set(rate, FeatureGroup.Phase, slip * 2.5f, (shortLag * 3) - Vector4.One);
        table.Set(
            rate,
            FeatureGroup.Steadiness,
            (longLag * 3) - Vector4.One,
            new Vector4(lastingHeight, 3 * _sums.Centre(bin, FarShare).Y, 0, 0)
        );
        (Vector4 once, Vector4 twice) = _lock.Add(rate, _phases.Latest(rate), framesPerSecond, _windows);
        table.Set(rate, FeatureGroup.FrameLock, once, twice);
        table.Set(rate, FeatureGroup.Hump, _sums.Hump(bin, HumpShare) * 0.7f, _sums.Centre(bin, HumpShare) * 3);
        table.Set(rate, FeatureGroup.Overtones, _comb.Read(rate) * 0.8f);
        table.Set(rate, FeatureGroup.HighOvertones, _comb.ReadHigh(rate));
    }

    private void DescribeWitnesses(int rate, Interference interference, FeatureTable table)
    {
        int bin = RateGrid.FirstBin + rate,
            half = Math.Max((bin + 1) / 2, FourSpectra.LowestBin);
        LineHeights witnesses = interference.Witnesses,
            room = interference.Room.Lines;
        var green = new Vector4(_mixes.LogPower[bin].X);
        Vector4 rootIsLine = Vector4.ClampNative(witnesses.Height[half] - new Vector4(0.5f), Vector4.Zero, Vector4.One);
        table.Set(rate, FeatureGroup.WitnessSizes, Size(witnesses.LogPower[bin]));
        table.Set(rate, FeatureGroup.WitnessHeights, witnesses.Height[bin]);
        table.Set(rate, FeatureGroup.WitnessRoots, Size(witnesses.LogPower[half]) * rootIsLine);

        float inView = Flag(interference.Room.IsInView),
            place = (rate - (RateGrid.Count / 3f)) / (RateGrid.Count / 3f);
        float slowness = Math.Max(0, 1 - (rate / 16f));
        table.Set(
            rate,
            FeatureGroup.RoomAndRate,
            new Vector4(Size(room.LogPower[bin]).Y * inView, room.Height[bin].Y * inView, 2 * slowness, place)
        );

        // 0 for a witness that is far too small to matter, or absent.
        Vector4 Size(Vector4 logPower) =>
            Vector4.ClampNative((logPower - green + new Vector4(6)) / 4, Vector4.Zero, new Vector4(3.5f));
    }
}
