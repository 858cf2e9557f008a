namespace EdgeVitals.Core.Agreement;

/// <summary>
/// How a bed's camera and its finger clip have agreed over the last seconds in which the clip gave a rate. One thread
/// only.
/// </summary>
public sealed class RunningAgreement(int windowSeconds = RunningAgreement.DefaultWindowSeconds)
{
    internal const int DefaultWindowSeconds = 600;

    /// <summary>
    /// The two lag a change of rate differently, so they may differ for the length of a window, but not for a minute.
    /// </summary>
    public const int LongDisagreementSeconds = 60;

    /// <summary>
    /// A disagreement ends after this many agreeing pairs in a row, so that two rates that merely cross do not end it.
    /// </summary>
    private const int PairsToAgree = 10;

    /// <summary>
    /// After this long without the clip, it may come back on another finger, and an earlier disagreement says nothing.
    /// </summary>
    private const int ClipOffSeconds = 60;

    private readonly Queue<(double? Camera, double Clip)> _seconds = new(windowSeconds);
    private int _agreeingRun,
        _withoutClip;

    /// <summary>
    /// The seconds in which the two differed by over 5 bpm since they last agreed for ten pairs in a row.
    /// </summary>
    internal long DisagreeingSeconds { get; private set; }

    public bool DisagreesForLong => DisagreeingSeconds >= LongDisagreementSeconds;

    /// <summary>The seconds that the summary is made of.</summary>
    public int Seconds => _seconds.Count;

    /// <summary>Call once a second, with null for either that has no number.</summary>
    public void Add(double? cameraBpm, double? oximeterBpm)
    {
        if (oximeterBpm is not { } clip)
        {
            _withoutClip = Math.Min(_withoutClip + 1, ClipOffSeconds);
            DisagreeingSeconds = _withoutClip == ClipOffSeconds ? 0 : DisagreeingSeconds;
            return;
        }

        _withoutClip = 0;
        if (_seconds.Count == windowSeconds)
        {
            _seconds.Dequeue();
        }

        _seconds.Enqueue((cameraBpm, clip));
        if (cameraBpm is { } camera)
        {
            _agreeingRun = AgreementTally.Agree(camera, clip) ? Math.Min(_agreeingRun + 1, PairsToAgree) : 0;
            DisagreeingSeconds = _agreeingRun == PairsToAgree ? 0 : DisagreeingSeconds + (_agreeingRun == 0 ? 1 : 0);
        }
    }

    /// <summary>Coverage is the camera's, as a share of the seconds in which the clip had a number.</summary>
    public AgreementSummary Summarise()
    {
        var tally = default(AgreementTally);
        foreach ((double? camera, double clip) in _seconds)
        {
            tally.AddSeconds(1, camera is null ? 0 : 1);
            if (camera is { } bpm)
            {
                tally.AddPair(bpm, clip);
            }
        }

        return tally.Summarise();
    }

    public void Reset()
    {
        _seconds.Clear();
        DisagreeingSeconds = 0;
        _agreeingRun = 0;
        _withoutClip = 0;
    }
}
