namespace EdgeVitals.Core.Pulse;

/// <summary>
/// One way from a window of skin to a rate. A method never decides whether to speak: that is left to
/// <see cref="Judging.PulseJudge"/>, so that all obey the same rule on silence. Each bed has an instance of its own.
/// </summary>
internal interface IPulseMethod
{
    /// <summary>The beats that the last analysis found, in seconds from the window's first sample.</summary>
    IReadOnlyList<double> BeatSeconds => [];

    /// <summary>Called once a second.</summary>
    /// <returns>The spectra by which the method's rate is to be judged.</returns>
    SkinSpectra Analyse(PulseWindow window);

    /// <summary>The method's rate for the last window, or NaN if it found none.</summary>
    /// <param name="likeliestBpm">The rate that the judge thinks likeliest.</param>
    double Propose(double likeliestBpm);

    /// <summary>Tells the method what was published for the last window.</summary>
    void Follow(PulseWindow window, double? publishedBpm) { }

    /// <summary>The signal that the last rate was read from.</summary>
    void CopySignal(Span<float> signal);

    /// <summary>That signal's power at a bin.</summary>
    float Power(int bin);

    /// <summary>The windows to come do not continue the earlier ones.</summary>
    void Reset();
}
