using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// For each rate, the mix of red, green and blue that keeps the colour of a pulse and cancels the most of the noise
/// beside that rate. There are two guesses at that colour, and so two mixes.
/// </summary>
internal sealed class ColourMixes(FourSpectra spectra)
{
    /// <summary>
    /// The noise beside a rate lies between these distances in bins: clear of a line, and about six independent values.
    /// </summary>
    private const int GuardBins = 6,
        ReachBins = 23;

    /// <summary>
    /// Neighbouring bins share a mix: this many among the heart's rates, and this many among the overtones above them.
    /// </summary>
    private const int FineBins = 2,
        CoarseBins = 10,
        FirstCoarseBin = 130;

    /// <summary>
    /// The colour of the noise is averaged over about a window, so that the mix is not fitted to this window's
    /// accidents.
    /// </summary>
    private const double MixRate = 0.2;

    /// <summary>No direction of colour is trusted to be quieter than this share of the total.</summary>
    private const double Loading = 0.0005;

    /// <summary>The second guess is a second chance for noise, so it has to win by this factor.</summary>
    private const double SecondGuessMargin = 1.5;

    /// <summary>
    /// How a pulse changes red, green and blue in white light (de Haan 2014), then in infrared, which all three see
    /// alike.
    /// </summary>
    private static readonly Rgb WhiteLight = new(0.43f, 1, 0.69f),
        Infrared = new(1, 1, 1);

    private readonly Covariance[] _noiseColour = new Covariance[FourSpectra.Bins];
    private int _windows;

    /// <summary>
    /// Whether the channels differ at all. They do not in a monochrome picture, nor on a fingertip, which is read from
    /// one.
    /// </summary>
    public bool HasColour { get; private set; }

    public bool IsLearnt { get; private set; }

    /// <summary>The mixes for the likeliest colour: the learnt one, or else that of white light.</summary>
    public Vector4[] First { get; } = new Vector4[FourSpectra.Bins];

    /// <summary>
    /// The mixes for the next guess. A usual colour stays beside a learnt one, because the light may change.
    /// </summary>
    public Vector4[] Second { get; } = new Vector4[FourSpectra.Bins];

    public void Reset() => _windows = 0;

    public void Fit(bool hasColour, Rgb skin, Rgb? learnt)
    {
        HasColour = hasColour;
        IsLearnt = hasColour && learnt is not null;
        if (!hasColour)
        {
            Array.Fill(First, Vector4.UnitY);
            Array.Fill(Second, Vector4.UnitY);
            return;
        }

        // Strong bins count for less than their power, or one rhythm would set the mix for all rates near it.
        Span<Covariance> sums = stackalloc Covariance[FourSpectra.Bins + 1];
        for (int bin = FourSpectra.LowestBin; bin < FourSpectra.Bins; bin++)
        {
            Covariance line = Line(bin);
            sums[bin + 1] = sums[bin] + (line * (1 / Math.Sqrt(line.Trace + 1e-24)));
        }

        // Every skin is redder than it is green in visible light, and none is in infrared.
        bool isVisibleLight = skin.R > 1.1f * skin.G;
        Rgb first = learnt ?? WhiteLight,
            second = IsLearnt && isVisibleLight ? WhiteLight : Infrared;
        _windows = Math.Min(_windows + 1, (int)(1 / MixRate));
        for (int bin = 0; bin < FourSpectra.Bins; )
        {
            int shared = bin < FirstCoarseBin ? FineBins : CoarseBins,
                middle = bin + (shared / 2);
            Covariance beside =
                sums[Within(middle - GuardBins)]
                - sums[Within(middle - ReachBins)]
                + sums[Within(middle + ReachBins)]
                - sums[Within(middle + GuardBins)];
            _noiseColour[bin] =
                (_noiseColour[bin] * (1 - (1.0 / _windows))) + (beside * (1 / ((beside.Trace + 1e-24) * _windows)));
            Covariance noise = _noiseColour[bin] + Covariance.AnyColour(Loading);
            First.AsSpan(bin, shared).Fill(Lanes(noise.QuietestWeights(first)));
            Second.AsSpan(bin, shared).Fill(Lanes(noise.QuietestWeights(second)));
            bin += shared;
        }
    }

    /// <summary>The power at a bin, by direction of colour.</summary>
    public Covariance Line(int bin) => Covariance.Of(spectra.Real[bin], spectra.Imaginary[bin]);

    /// <summary>The mean power beside a bin, by direction of colour.</summary>
    public Covariance Noise(int bin)
    {
        Covariance sum = default;
        int count = 0;
        for (int other = Math.Max(FourSpectra.LowestBin, bin - ReachBins); other <= bin + ReachBins; other++)
        {
            if (Math.Abs(other - bin) >= GuardBins)
            {
                sum += Line(other);
                count++;
            }
        }

        return sum * (1.0 / count);
    }

    /// <summary>The mix in which a bin stands highest.</summary>
    public Vector4 Best(int bin)
    {
        Covariance noise = Noise(bin);
        return Snr(bin, Second[bin], noise) > SecondGuessMargin * Snr(bin, First[bin], noise)
            ? Second[bin]
            : First[bin];
    }

    public double Snr(int bin) => Snr(bin, Best(bin), Noise(bin));

    /// <inheritdoc cref="FourSpectra.PeakNear"/>
    public double PeakNear(double bpm, double reachBpm) =>
        spectra.PeakNear(bpm, reachBpm, Best(FourSpectra.BinOf(bpm)));

    private static int Within(int bin) => Math.Clamp(bin, 0, FourSpectra.Bins);

    private static Vector4 Lanes(Rgb weights) => new(weights.R, weights.G, weights.B, 0);

    private double Snr(int bin, Vector4 mix, Covariance noise) =>
        spectra.Power(bin, mix) / (Math.Max(0, noise.Along(new Rgb(mix.X, mix.Y, mix.Z))) + 1e-12);
}
