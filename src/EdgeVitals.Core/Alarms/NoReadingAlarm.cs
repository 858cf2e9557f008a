using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Alarms;

/// <summary>
/// A patient who is not being measured. It is only advisory while their breathing is read, since sleepers turn their
/// faces away all night. It sounds when no vital is read, and when a clear pulse has vanished from skin that is still
/// in view.
/// </summary>
internal sealed class NoReadingAlarm(int delaySeconds) : AlarmRule(AlarmName.NoReading)
{
    /// <summary>
    /// A pulse was clear if this many of the 32 seconds up to its last number had one with this confidence.
    /// </summary>
    private const int ClearSeconds = 12;
    private const double ClearConfidence = 0.9;

    /// <summary>
    /// It has vanished after this long without any other reason than a weak signal, and with less activity than this.
    /// </summary>
    private const int VanishedSeconds = 15;
    private const double StillActivity = 0.1;

    private long _withoutMain,
        _withoutAny,
        _mainInARow,
        _otherInARow,
        _silentInARow,
        _weakInARow;
    private uint _clearSeconds;
    private bool _mayHaveVanished;

    private bool HasVanished => _weakInARow >= VanishedSeconds;

    /// <param name="main">The pulse; or breathing, at the site that has no pulse.</param>
    /// <param name="other">The vital besides it.</param>
    public void Update(Vital main, Vital other, double activity, List<Alarm> changes)
    {
        Count(main, other, activity);
        bool isSounding = Standing is { IsAdvisory: false };
        if (_mainInARow >= TechnicalAlarm.RecoverySeconds)
        {
            Clear(changes);
            _withoutAny = _weakInARow = 0;
            _mayHaveVanished = true;
        }
        else if (_otherInARow >= TechnicalAlarm.RecoverySeconds)
        {
            _withoutAny = 0;
            if (isSounding && !HasVanished)
            {
                Clear(changes);
            }
        }

        bool mustSound = _withoutAny >= delaySeconds || HasVanished;
        if (_withoutMain >= delaySeconds && (Standing is null || (mustSound && Standing.IsAdvisory)))
        {
            AlarmCause? cause = Standing is { State: AlarmState.Acknowledged } ? AlarmCause.Worse : null;
            cause = HasVanished ? AlarmCause.PulseVanished : cause;
            Become(
                new Alarm(Name, AlarmPriority.Medium, AlarmState.Active) { IsAdvisory = !mustSound, Cause = cause },
                changes
            );
        }
    }

    /// <summary>A vanished pulse that sounded before a restart must not be let off by breathing after it.</summary>
    public override void Restore(Alarm alarm)
    {
        base.Restore(alarm);
        _weakInARow = alarm.Cause == AlarmCause.PulseVanished ? VanishedSeconds : 0;
    }

    public override void Reset(List<Alarm> changes)
    {
        Clear(changes);
        _withoutAny = _mainInARow = _otherInARow = _weakInARow = _clearSeconds = 0;
        _mayHaveVanished = false;
    }

    private void Clear(List<Alarm> changes)
    {
        base.Reset(changes);
        _withoutMain = 0;
    }

    private void Count(Vital main, Vital other, double activity)
    {
        _mainInARow = main.Bpm is null ? 0 : _mainInARow + 1;
        _otherInARow = other.Bpm is null ? 0 : _otherInARow + 1;
        if (main.Bpm is not null)
        {
            _clearSeconds =
                (_clearSeconds << (int)Math.Min(_silentInARow, 31) << 1)
                | (main.Confidence >= ClearConfidence ? 1u : 0);
            _silentInARow = 0;
            return;
        }

        _silentInARow++;
        _withoutMain++;
        _withoutAny += other.Bpm is null ? 1 : 0;
        bool isInPlainView = main.Status is VitalStatus.WeakSignal or VitalStatus.Acquiring && activity < StillActivity;
        _mayHaveVanished &= isInPlainView && uint.PopCount(_clearSeconds) >= ClearSeconds;
        if (!HasVanished)
        {
            _weakInARow = _mayHaveVanished && main.Status == VitalStatus.WeakSignal ? _weakInARow + 1 : 0;
        }
    }
}
