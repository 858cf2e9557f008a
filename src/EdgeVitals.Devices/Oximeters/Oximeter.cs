using System.Device.I2c;
using EdgeVitals.Core.Oximetry;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>What is known of the clip at one moment.</summary>
/// <param name="Problem">Why there is no device, in a line.</param>
/// <param name="SampleHz">The chip's rate by the host's clock.</param>
/// <param name="Ratio">The pulse's relative size in red over that in infrared.</param>
/// <param name="Overflows">How often the FIFO was emptied too late.</param>
public readonly record struct OximeterState(
    OximeterReading Reading,
    string? Problem,
    double? SampleHz,
    double? Ratio,
    long Overflows
);

/// <summary>
/// A MAX30102 that may be absent, unplugged or failing, and is then tried again. It has no thread and no clock:
/// <see cref="OximeterReader"/> gives it both, and a simulation can step it as fast as it likes.
/// </summary>
/// <param name="open">Called for each try; what it returns is disposed after a fault.</param>
public sealed class Oximeter(Func<I2cDevice> open, bool swapLeds = false) : IDisposable
{
    /// <summary>The FIFO fills in 0.32 s, so a poll may come five times as late as this without loss.</summary>
    internal const double PollSeconds = 0.05;

    internal const double RetrySeconds = 2;

    /// <summary>A reading is due every second; one that is older than this has no successor coming.</summary>
    internal const double StaleSeconds = 2;

    private readonly List<OximeterSecond> _seconds = [];
    private readonly Lock _lock = new();
    private Max30102? _chip;
    private OximeterSession? _session;
    private double _retryAt = double.NegativeInfinity,
        _stateAt = double.NegativeInfinity;
    private OximeterState _state = new(NoDevice, null, null, null, 0);

    private static OximeterReading NoDevice => new(null, null, OximeterStatus.NoDevice);

    /// <summary>Opens the chip on /dev/i2c-<paramref name="bus"/>.</summary>
    public static Func<I2cDevice> OnBus(int bus) =>
        () => I2cDevice.Create(new I2cConnectionSettings(bus, Max30102.Address));

    /// <summary>
    /// The state at that time, never with a stale number. Any thread may ask, and none waits for the bus.
    /// </summary>
    internal OximeterState StateAt(double nowSeconds)
    {
        lock (_lock)
        {
            return nowSeconds - _stateAt <= StaleSeconds ? _state : _state with { Reading = NoDevice };
        }
    }

    /// <summary>Call from one thread, about every <see cref="PollSeconds"/>, with a clock that never steps.</summary>
    internal void Poll(double nowSeconds)
    {
        try
        {
            if (_session is not null)
            {
                Drain(_session, nowSeconds);
            }
            else if (nowSeconds >= _retryAt)
            {
                _chip = new Max30102(open());
                _chip.Start();
                _session = new OximeterSession(_chip, swapLeds, nowSeconds);
                // It counts as back only once it has delivered, so that a chip that fails at every try is one fault,
                // not many.
                Publish(
                    _state.Problem is null
                        ? _state with
                        {
                            Reading = new(null, null, OximeterStatus.Acquiring),
                        }
                        : _state,
                    nowSeconds
                );
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            Dispose();
            _retryAt = nowSeconds + RetrySeconds;
            Publish(new OximeterState(NoDevice, fault.Message, null, null, _state.Overflows), nowSeconds);
        }
    }

    /// <summary>Turns the LEDs off and lets go of the bus.</summary>
    public void Dispose()
    {
        _chip?.Dispose();
        _chip = null;
        _session = null;
    }

    private void Drain(OximeterSession session, double nowSeconds)
    {
        _seconds.Clear();
        if (session.Poll(nowSeconds, _seconds))
        {
            Publish(_state with { Overflows = _state.Overflows + 1 }, _stateAt);
        }

        if (_seconds.Count > 0)
        {
            // Dated by its samples, which after a stall are older than this poll.
            Publish(
                new OximeterState(_seconds[^1].Reading, null, session.SampleHz, session.Ratio, _state.Overflows),
                _seconds[^1].Second
            );
        }
    }

    private void Publish(OximeterState state, double atSeconds)
    {
        lock (_lock)
        {
            _state = state;
            _stateAt = atSeconds;
        }
    }
}
