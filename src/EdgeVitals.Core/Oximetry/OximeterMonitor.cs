using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Oximetry;

/// <summary>The finger clip's reading at the end of one second.</summary>
public readonly record struct OximeterSecond(long Second, OximeterReading Reading);

/// <summary>
/// A finger clip's red and infrared counts in, a reading a second out. The chain that reads a fingertip on a lens
/// decides whether the infrared light holds a pulse; the rate is then counted from its beats. Counts are an 18-bit
/// MAX30102's at about 7 mA. One thread only.
/// </summary>
public sealed class OximeterMonitor
{
    /// <summary>A finger sends back around 100,000 counts of infrared, and open air a few thousand at most.</summary>
    public const double FingerCounts = 15_000;

    /// <summary>
    /// The chip's first samples, and those of a finger that is still being put on, are far from its level.
    /// </summary>
    private const double SettleSeconds = 0.5;

    private const double MaxGapSeconds = 1;

    /// <summary>Where the finger's level is put on the camera's scale of 0 to 255.</summary>
    private const double MidGrey = 128;

    /// <summary>
    /// Counted beats further than this share from the spectrum's rate mean that one of the two has found something
    /// else.
    /// </summary>
    private const double MostDisagreement = 0.3;

    /// <summary>
    /// A spectrum is smeared for some seconds whenever the rate leaps. Beats that go on are still counted for this
    /// many.
    /// </summary>
    private const int BridgedSeconds = 3;

    private readonly List<BedReading> _rates = [];
    private TraceMonitor? _trace;
    private BeatCounter? _beats;
    private SaturationEstimator _saturation;
    private Vital _pulse = Vital.Silent(VitalStatus.Acquiring);
    private double? _last,
        _fingerSince;
    private double _origin,
        _scale;
    private long _second;
    private int _unsureSeconds;

    /// <summary>
    /// The pulse's relative size in red over that in infrared. Over 1.15 on a healthy finger, the LEDs are swapped.
    /// </summary>
    public double? Ratio => _saturation.Ratio;

    /// <summary>
    /// Appends a reading for each whole second that the time has reached. A sample whose time does not rise is ignored.
    /// </summary>
    public void Push(double timeSeconds, double red, double infrared, List<OximeterSecond> readings)
    {
        if (timeSeconds <= _last)
        {
            return;
        }

        double step = timeSeconds - (_last ?? timeSeconds);
        _second = _last is null ? (long)timeSeconds : _second;
        _last = timeSeconds;
        if (step > MaxGapSeconds)
        {
            Restart();
            Emit(timeSeconds, new OximeterReading(null, null, OximeterStatus.NoDevice), readings);
        }

        if (infrared < FingerCounts)
        {
            Restart();
        }
        else if (timeSeconds - (_fingerSince ??= timeSeconds) >= SettleSeconds)
        {
            Analyse(timeSeconds, step, red, infrared);
        }

        Emit(timeSeconds, Current(), readings);
    }

    /// <summary>The end of a recording: emits the last second if it is all but complete.</summary>
    public void Finish(List<OximeterSecond> readings)
    {
        _trace?.Finish(_rates);
        TakeRate();
        Emit((_last ?? 0) + 0.1, Current(), readings);
    }

    /// <summary>Forgets the signal so far, because the light has changed for a reason other than blood.</summary>
    public void Restart()
    {
        _trace = null;
        _fingerSince = null;
        _saturation = default;
        _pulse = Vital.Silent(VitalStatus.Acquiring);
    }

    private void Analyse(double timeSeconds, double stepSeconds, double red, double infrared)
    {
        if (_trace is null)
        {
            _trace = new TraceMonitor(Site.Finger, "auto");
            _beats = new BeatCounter();
            _origin = Math.Floor(timeSeconds);
            _scale = MidGrey / infrared;
        }

        float level = (float)(infrared * _scale);
        _trace.Push(timeSeconds - _origin, new Rgb(level, level, level), _rates);
        _beats!.Push(timeSeconds, infrared);
        _saturation.Push(stepSeconds, red, infrared);
        TakeRate();
    }

    private void TakeRate()
    {
        if (_rates is [.., { Pulse: var pulse }])
        {
            _unsureSeconds = pulse.Bpm is null ? _unsureSeconds + 1 : 0;
            _pulse = (pulse.Bpm ?? BridgingBpm()) is { } rough ? Count(rough, pulse.Confidence) : pulse;
        }

        _rates.Clear();
    }

    private double? BridgingBpm() =>
        _pulse.Bpm is { } last && _unsureSeconds <= BridgedSeconds && _beats!.IsBeating(last) ? last : null;

    private Vital Count(double roughBpm, double confidence) =>
        _beats!.Rate(roughBpm) is { } counted && Math.Abs(counted - roughBpm) <= MostDisagreement * roughBpm
            ? Vital.Measured(counted, confidence)
            : Vital.Silent(VitalStatus.WeakSignal);

    private OximeterReading Current() =>
        _pulse.Status switch
        {
            _ when _fingerSince is null => new(null, null, OximeterStatus.NoFinger),
            VitalStatus.Ok => new(_pulse.Bpm, _saturation.Spo2, OximeterStatus.Ok),
            VitalStatus.Acquiring => new(null, null, OximeterStatus.Acquiring),
            _ => new(null, null, OximeterStatus.WeakSignal),
        };

    private void Emit(double timeSeconds, OximeterReading reading, List<OximeterSecond> readings)
    {
        while (_second + 1 <= timeSeconds)
        {
            readings.Add(new OximeterSecond(++_second, reading));
        }
    }
}
