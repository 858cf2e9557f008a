using System.Numerics;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Fast breathing rocks a face, which then brightens and dims at the rate of a very slow heart, and with overtones like
/// a heart's. So such a rate has to prove that it is blood.
/// </summary>
internal sealed class BreathingEcho
{
    /// <summary>Hearts are seldom slower than this, and adults seldom breathe faster.</summary>
    private const double SlowBpm = 45;

    /// <summary>
    /// Blood changes green less red by over half as much as green. Shade changes it by next to nothing.
    /// </summary>
    private const double LeastTint = 0.3;

    /// <summary>The colour is a mean over about this many seconds.</summary>
    private const double TintSeconds = 6;

    /// <summary>Two rates are the same within this many a minute, or this share.</summary>
    private const double SameBpm = 2.5;
    private const double SameShare = 0.05;
    private const int MostOvertones = 3;

    /// <summary>Without colour, a head that nods by this many widths, more than a heartbeat does, is rocked.</summary>
    private const double NoddingWidths = 0.004;

    private static readonly Rgb Green = new(0, 1, 0);
    private static readonly Rgb GreenLessRed = new(-1, 1, 0);

    private double _green;
    private double _tint;

    /// <summary>Call once a second.</summary>
    /// <param name="breathingBpm">The patient's, if it is known.</param>
    public bool Explains(double bpm, double? breathingBpm, PulseWindow window, SkinSpectra spectra)
    {
        bool isSlow = bpm < SlowBpm;
        if (!isSlow)
        {
            _green = 0;
            _tint = 0;
        }

        // A fingertip lies on the lens, and no breath moves it.
        if (window.Site == Site.Finger || !(bpm >= PulseWindow.Band.MinBpm - SameBpm && bpm <= PulseWindow.Band.MaxBpm))
        {
            return false;
        }

        bool showsColour = spectra.Mixes.HasColour && spectra.Level.R > 1.1f * spectra.Level.G;
        if (isSlow && !(showsColour ? HasBloodsColour(bpm, spectra.Mixes) : LiesStill(bpm, window, spectra)))
        {
            return true;
        }

        return breathingBpm is { } breathing
            && (isSlow || !showsColour)
            && ((isSlow && IsSame(bpm, breathing)) || IsOvertone(bpm, breathing, spectra.Whole));
    }

    private static bool IsSame(double a, double b) => Math.Abs(a - b) < Math.Max(SameBpm, SameShare * a);

    /// <summary>Without colour, only a picture can show that the face does not rock.</summary>
    private static bool LiesStill(double bpm, PulseWindow window, SkinSpectra spectra) =>
        window.HasPicture && !spectra.Interference.RocksAt(bpm, spectra.Transform, NoddingWidths);

    /// <summary>A heart may beat at twice the breathing. An overtone also has a stronger line beneath it.</summary>
    private static bool IsOvertone(double bpm, double breathingBpm, FourSpectra skin)
    {
        double order = Math.Round(bpm / breathingBpm);
        int below = FourSpectra.BinOf(breathingBpm);
        return order is >= 2 and <= MostOvertones
            && IsSame(bpm, order * breathingBpm)
            && below >= FourSpectra.LowestBin
            && skin.Power(below, Vector4.UnitY) > skin.Power(FourSpectra.BinOf(bpm), Vector4.UnitY);
    }

    private bool HasBloodsColour(double bpm, ColourMixes mixes)
    {
        _green *= 1 - (1 / TintSeconds);
        _tint *= 1 - (1 / TintSeconds);
        for (int order = 1; order <= 2; order++)
        {
            int bin = FourSpectra.BinOf(order * bpm);
            Covariance line = mixes.Line(bin) - mixes.Noise(bin);
            _green += line.Along(Green);
            _tint += line.Along(GreenLessRed);
        }

        return _tint > LeastTint * LeastTint * Math.Max(0, _green);
    }
}
