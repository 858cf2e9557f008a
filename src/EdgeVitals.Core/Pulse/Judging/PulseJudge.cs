using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// The one rule on silence, for every method: the networks weigh each second's spectra, and a rate is published if it
/// is likely enough.
/// </summary>
internal sealed class PulseJudge
{
    /// <summary>Confidence is the chance that the true rate is this near.</summary>
    private const double RightBpm = 5;

    /// <summary>
    /// A number is wrong when it is also further off than this share: a fast or irregular heart has no rate to within
    /// 5.
    /// </summary>
    private const double NearShare = 0.1;

    /// <summary>
    /// The chance of being near that gives a number at once, and the one that does after a second with the third. Noise
    /// seldom has two good seconds in a row.
    /// </summary>
    private const double SureChance = 0.96,
        LikelyChance = 0.8,
        PromisingChance = 0.7;

    /// <summary>
    /// Each number moves this share of the way to the new estimate, which takes out the swing that each breath gives to
    /// a heart's rate. An estimate is vague, as an irregular heart's is, when no more than the last share of its chance
    /// of being near is that of being right.
    /// </summary>
    private const double SharpNewness = 0.4,
        VagueNewness = 0.3,
        VagueShare = 0.9;

    /// <summary>A rate this little outside the band is given as the band's edge.</summary>
    private const double EdgeBpm = 1;

    /// <summary>The furthest that two numbers in a row may lie apart (Poh 2010).</summary>
    private const double MaxJumpBpm = 12;

    private readonly RateFeatures _features = new();
    private readonly NetworkPanel _panel = new();
    private readonly JumpGate _gate = new(MaxJumpBpm);
    private bool _isSpeaking;
    private double _lastChance;
    private double? _steadyBpm;

    /// <summary>Whether the last silence was only the wait to see if a far-off rate persists.</summary>
    public bool IsConfirmingJump => _isSpeaking;

    public void Reset()
    {
        _features.Reset();
        _panel.Reset();
        _gate.Reset();
        _isSpeaking = false;
        _lastChance = 0;
        _steadyBpm = null;
    }

    /// <summary>Takes in a second's spectra, and returns the likeliest rate, however unlikely.</summary>
    public double Weigh(PulseWindow window, SkinSpectra spectra)
    {
        _features.Read(window, spectra, new FeatureTable(_panel.Features));
        _panel.Step();
        double bpm = RateGrid.Bpm(0),
            best = 0;
        for (int rate = 0; rate < RateGrid.Count; rate++)
        {
            double chance = Around(RateGrid.Bpm(rate), RightBpm).Chance;
            if (chance > best)
            {
                best = chance;
                bpm = RateGrid.Bpm(rate);
            }
        }

        bpm = Around(bpm, NearBpm(bpm)).MeanBpm;
        return Around(bpm, NearBpm(bpm)).MeanBpm;
    }

    /// <summary>Call after <see cref="Weigh"/>, with the method's rate or NaN.</summary>
    public (double? Bpm, double Confidence) Decide(double proposedBpm)
    {
        RateBand band = PulseWindow.Band;
        bool isInBand = proposedBpm > band.MinBpm - EdgeBpm && proposedBpm < band.MaxBpm + EdgeBpm;
        double chance = isInBand ? Around(proposedBpm, NearBpm(proposedBpm)).Chance : 0;
        double needed = _lastChance >= PromisingChance ? LikelyChance : SureChance;
        _isSpeaking = chance >= needed;
        _lastChance = chance;
        double? bpm = _gate.Pass(_isSpeaking ? Math.Clamp(proposedBpm, band.MinBpm, band.MaxBpm) : null);
        _steadyBpm =
            bpm is { } fresh && _steadyBpm is { } steady ? double.Lerp(steady, fresh, Newness(fresh, chance)) : bpm;
        return (_steadyBpm, isInBand ? Around(_steadyBpm ?? proposedBpm, RightBpm).Chance : 0);
    }

    private static double NearBpm(double bpm) => Math.Max(RightBpm, NearShare * bpm);

    private double Newness(double bpm, double nearChance)
    {
        double sharpness = ((Around(bpm, RightBpm).Chance / nearChance) - VagueShare) / (1 - VagueShare);
        return double.Lerp(VagueNewness, SharpNewness, Math.Clamp(sharpness, 0, 1));
    }

    /// <summary>The chance that there is a pulse within a reach of a rate, and its mean rate if there is.</summary>
    private (double Chance, double MeanBpm) Around(double bpm, double reachBpm)
    {
        double chance = 0,
            moment = 0;
        int first = Math.Max(0, FourSpectra.BinOf(bpm - reachBpm) - RateGrid.FirstBin);
        int last = Math.Min(RateGrid.Count - 1, FourSpectra.BinOf(bpm + reachBpm) - RateGrid.FirstBin);
        for (int rate = first; rate <= last; rate++)
        {
            double inside = Math.Clamp(
                0.5 + ((reachBpm - Math.Abs(RateGrid.Bpm(rate) - bpm)) / FourSpectra.BinBpm),
                0,
                1
            );
            chance += inside * _panel.Chances[rate];
            moment += inside * _panel.Chances[rate] * RateGrid.Bpm(rate);
        }

        return (Math.Min(1, chance), chance > 0 ? moment / chance : bpm);
    }
}
