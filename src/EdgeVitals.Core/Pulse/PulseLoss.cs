using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Whether a pulse is absent, and not merely unread: it was clear, and went from skin that is still in view, still and
/// lit.
/// </summary>
internal sealed class PulseLoss
{
    /// <summary>A pulse was clear if this many of the 32 seconds up to its last number had this confidence.</summary>
    private const int ClearSeconds = 12;
    private const double ClearConfidence = 0.9;

    /// <summary>
    /// It has vanished after this long with a weak signal as the only reason, and less activity than this.
    /// </summary>
    private const int VanishedSeconds = 15;
    private const double StillActivity = 0.1;

    /// <summary>It is back after this many numbers in a row.</summary>
    private const int BackSeconds = 3;

    private long _numbersInARow;
    private long _silentInARow;
    private long _weakInARow;
    private uint _clearSeconds;
    private bool _mayHaveVanished;

    public bool HasVanished => _weakInARow >= VanishedSeconds;

    /// <summary>Takes it to have vanished, until it is back.</summary>
    public void Assume() => _weakInARow = VanishedSeconds;

    public void Forget()
    {
        _numbersInARow = 0;
        _weakInARow = 0;
        _clearSeconds = 0;
        _mayHaveVanished = false;
    }

    /// <summary>Call once a second.</summary>
    public void Add(Vital pulse, double activity)
    {
        if (pulse.Bpm is null)
        {
            AddSilence(pulse.Status, activity);
            return;
        }

        _clearSeconds <<= (int)Math.Min(_silentInARow, 31);
        _clearSeconds = (_clearSeconds << 1) | (pulse.Confidence >= ClearConfidence ? 1u : 0);
        _silentInARow = 0;
        if (++_numbersInARow >= BackSeconds)
        {
            _weakInARow = 0;
            _mayHaveVanished = true;
        }
    }

    private void AddSilence(VitalStatus reason, double activity)
    {
        _numbersInARow = 0;
        _silentInARow++;
        bool isInPlainView = reason is VitalStatus.WeakSignal or VitalStatus.Acquiring && activity < StillActivity;
        _mayHaveVanished &= isInPlainView && uint.PopCount(_clearSeconds) >= ClearSeconds;
        if (!HasVanished)
        {
            _weakInARow = _mayHaveVanished && reason == VitalStatus.WeakSignal ? _weakInARow + 1 : 0;
        }
    }
}
