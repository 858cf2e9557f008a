using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// The rates that are judged: the spectrum's bins from 22 to 244 a minute, a little past the band so that its edges are
/// not special.
/// </summary>
internal static class RateGrid
{
    public const int FirstBin = 11,
        Count = 112;

    public static int Bpm(int rate) => (FirstBin + rate) * FourSpectra.BinBpm;
}
