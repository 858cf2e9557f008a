using System.Numerics;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// How each rate's phase carries on from window to window: not at all for noise, well for a heart, and perfectly for a
/// machine.
/// </summary>
internal sealed class PhaseMemory
{
    /// <summary>In windows, which come once a second. At the longer lag two windows share no sample.</summary>
    private const int ShortLag = 4,
        LongLag = 8;

    private const float ShortRate = 0.2f,
        LongRate = 0.1f;

    /// <summary>Every bin's tone repeats after this many samples.</summary>
    private static readonly int Period = (int)(60 * PulseWindow.Band.SampleHz / FourSpectra.BinBpm);

    private static readonly Phasor[] Turns =
    [
        .. Enumerable.Range(0, Period).Select(step => Phasor.Turned((double)step / Period)),
    ];

    private readonly Phasor[] _past = new Phasor[LongLag * RateGrid.Count];
    private readonly Phasor[] _short = new Phasor[RateGrid.Count],
        _long = new Phasor[RateGrid.Count];
    private int _slot,
        _middle;

    public void Reset()
    {
        Array.Clear(_past);
        Array.Clear(_short);
        Array.Clear(_long);
    }

    public void StartWindow(PulseWindow window)
    {
        _slot = (_slot + 1) % LongLag;
        _middle = (int)((window.Cells.Total - window.Length + (window.Length / 2)) % Period);
    }

    /// <returns>
    /// The sine of the last second's slip, and from 0 to 1 how well the phase has carried on over each lag.
    /// </returns>
    public (Vector4 Slip, Vector4 Short, Vector4 Long) Add(int rate, FourSpectra spectra)
    {
        int bin = RateGrid.FirstBin + rate;
        Vector4 scale = Vector4.One / Vector4.SquareRoot(spectra.Power(bin) + new Vector4(1e-14f));
        var unit = new Phasor(spectra.Real[bin] * scale, spectra.Imaginary[bin] * scale);
        Phasor now = unit.Against(Turns[bin * _middle % Period]);
        Vector4 slip = now.Against(Past(rate, 1)).Imaginary;
        _short[rate] = _short[rate].Towards(now.Against(Past(rate, ShortLag)), ShortRate);
        _long[rate] = _long[rate].Towards(now.Against(Past(rate, LongLag)), LongRate);
        Past(rate, 0) = now;
        return (slip, _short[rate].Size, _long[rate].Size);
    }

    /// <summary>The phase that was last added, against a tone of exactly that rate.</summary>
    public Phasor Latest(int rate) => Past(rate, 0);

    private ref Phasor Past(int rate, int lag) => ref _past[(rate * LongLag) + ((_slot + LongLag - lag) % LongLag)];
}
