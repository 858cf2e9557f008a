using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// The default: the magnified colours of the cells that carry the pulse, with the room's light subtracted, and the rate
/// that the judge finds likeliest in them.
/// </summary>
internal sealed class AutoMethod : IPulseMethod
{
    /// <summary>The map of cells remembers about a minute.</summary>
    private const float MapMemory = 0.98f;

    /// <summary>Every cell keeps this much weight, so that a map can be unlearnt.</summary>
    private const float LeastGain = 0.3f;

    /// <summary>
    /// A peak about this near the judge's rate gives the fraction of a beat that the judge's steps of 2 are too coarse
    /// for.
    /// </summary>
    private const double PeakPullBpm = 1.2;

    /// <summary>
    /// A line with this many times the power of the noise beside it is so clean that it pulls from twice as far.
    /// </summary>
    private const double CleanSnr = 100;

    private readonly SkinSpectra _spectra = new();
    private CellMap? _map;
    private float[] _weights = [],
        _gains = [],
        _nextGains = [];
    private Vector4 _mix;
    private int _seconds;

    /// <summary>What calibration has found out about this bed, if anything.</summary>
    public PulseProfile? Profile { get; set; }

    /// <summary>The weights that the last window's cells had.</summary>
    public ReadOnlySpan<float> Weights => _weights;

    public SkinSpectra Analyse(PulseWindow window)
    {
        if (_map is null)
        {
            _map = new CellMap(window.GridSide);
            _weights = new float[window.CellCount];
            _gains = new float[window.CellCount];
            _nextGains = new float[window.CellCount];
            Reset();
        }

        CellWeights.ByNoise(window, _weights);
        CellWeights.Apply(_gains, _weights);
        Profile?.Weigh(window, _weights);
        _spectra.Read(window, _weights, Profile?.Signature);
        return _spectra;
    }

    public double Propose(double likeliestBpm)
    {
        int bin = FourSpectra.BinOf(likeliestBpm);
        _mix = _spectra.Mixes.Best(bin);
        double pullBpm = PeakPullBpm * (1 + Math.Min(1, _spectra.Mixes.Snr(bin) / CleanSnr));
        double offset = _spectra.Whole.PeakNear(likeliestBpm, 2 * pullBpm, _mix) - likeliestBpm;
        return double.IsNaN(offset) ? likeliestBpm : likeliestBpm + (offset * Math.Exp(-Math.Pow(offset / pullBpm, 4)));
    }

    public void Follow(PulseWindow window, double? publishedBpm)
    {
        if (_map is null || window.GridSide == 1)
        {
            return;
        }

        if (publishedBpm is { } bpm)
        {
            _map.Learn(window, bpm, _mix, _weights, MapMemory);
        }

        // A map takes effect a whole window after it was made. Weights fitted to the samples that they weigh would make
        // a line out of noise.
        if (++_seconds % (int)PulseWindow.Band.WindowSeconds == 0)
        {
            _nextGains.CopyTo(_gains, 0);
            _map.CopyGains(window.Coverage, _nextGains);
            Vectors.Add(_nextGains, LeastGain);
        }
    }

    public void CopySignal(Span<float> signal) => _spectra.CopyMix(_mix, signal);

    public float Power(int bin) => _spectra.Whole.Power(bin, _mix);

    public void Reset()
    {
        _map?.Clear();
        _spectra.Reset();
        _gains.AsSpan().Fill(1);
        _nextGains.AsSpan().Fill(1);
    }
}
