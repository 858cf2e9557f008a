namespace EdgeVitals.Core.Alarms;

/// <summary>
/// What the last minute's movements say of a patient who gives no vital. Someone who is awake moves and rests by turns;
/// a fit does not rest.
/// </summary>
internal struct Wakefulness
{
    private const int Seconds = 60;

    /// <summary>A hand gives this much activity. One twitch or turn is over in fewer seconds than this.</summary>
    private const double LeastActivity = 0.02;
    private const int LeastMovingSeconds = 4;
    private const int LeastRestingSeconds = 6;

    /// <summary>A bit for each second, the last one lowest.</summary>
    private ulong _moving;

    public readonly bool IsAwake => MovingSeconds >= LeastMovingSeconds && !IsShaking;

    public readonly bool IsShaking => Seconds - MovingSeconds < LeastRestingSeconds;

    private readonly int MovingSeconds => (int)ulong.PopCount(_moving & ((1UL << Seconds) - 1));

    /// <summary>Call once a second.</summary>
    public void Add(double activity) => _moving = (_moving << 1) | (activity >= LeastActivity ? 1UL : 0);
}
