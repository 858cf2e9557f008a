using System.Device.I2c;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>
/// A MAX30102 as the bus sees it: its registers, its reset, and a FIFO that fills at the configured rate and overflows.
/// Disposing it only lets go of the bus, so the same chip can be opened again.
/// </summary>
/// <param name="clock">The time in seconds.</param>
/// <param name="finger">
/// The counts that 7.2 mA would give at a time; it is asked with rising times. See <see cref="SimulatedFinger"/>.
/// </param>
public sealed class SimulatedMax30102(Func<double> clock, Func<double, (double Red, double Infrared)> finger)
    : I2cDevice
{
    private const int PointerMask = Max30102.FifoSamples - 1;
    private const byte RollOverBit = 0x10;
    private static readonly int[] ConversionsHz = [50, 100, 200, 400, 800, 1000, 1600, 3200];

    private readonly byte[] _registers = new byte[256],
        _fifo = new byte[Max30102.FifoSamples * Max30102.SampleBytes];
    private Register _address;
    private int _stored,
        _byteInSample,
        _resetReads;
    private double? _nextSample;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(1, Max30102.Address);

    internal byte PartId { get; init; } = Max30102.PartId;

    /// <summary>At 0.01, its oscillator is a percent fast.</summary>
    internal double ClockError { get; init; }

    /// <summary>As on some clones.</summary>
    internal bool SwappedLeds { get; init; }

    /// <summary>While true at a time, nothing answers, and the chip forgets its settings.</summary>
    internal Func<double, bool> Unplugged { get; init; } = _ => false;

    internal bool IsSampling => (this[Register.Mode] & (Max30102.ShutdownBit | 7)) == Max30102.RedAndInfrared;

    private ref byte this[Register register] => ref _registers[(int)register];

    /// <summary>A dip in the supply: every register returns to zero.</summary>
    internal void LosePower()
    {
        Array.Clear(_registers);
        _stored = 0;
        _byteInSample = 0;
        _nextSample = null;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        CatchUp();
        _address = (Register)buffer[0];
        foreach (byte value in buffer[1..])
        {
            Store(_address++, value);
        }

        _nextSample = IsSampling ? _nextSample ?? clock() + SampleSeconds() : null;
    }

    public override void Read(Span<byte> buffer)
    {
        CatchUp();
        foreach (ref byte value in buffer)
        {
            value = _address switch
            {
                Register.FifoData => Pop(),
                Register.PartId => PartId,
                Register.Mode when _resetReads > 0 => StillResetting(),
                _ => this[_address],
            };
            _address = _address is Register.FifoData or Register.PartId ? _address : _address + 1;
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }

    private void Store(Register register, byte value)
    {
        if (register == Register.Mode && (value & Max30102.ResetBit) != 0)
        {
            LosePower();
            _resetReads = 2;
        }
        else if (_resetReads == 0)
        {
            bool isPointer = register is Register.WritePointer or Register.ReadPointer;
            this[register] = isPointer ? (byte)(value & PointerMask) : value;
            _stored = isPointer ? (this[Register.WritePointer] - this[Register.ReadPointer]) & PointerMask : _stored;
        }
    }

    private byte StillResetting()
    {
        _resetReads--;
        return Max30102.ResetBit;
    }

    private double SampleSeconds() =>
        (1 << Math.Min(this[Register.FifoConfiguration] >> 5, 5))
        / (ConversionsHz[(this[Register.Spo2Configuration] >> 2) & 7] * (1 + ClockError));

    private void CatchUp()
    {
        double now = clock();
        if (Unplugged(now))
        {
            LosePower();
            throw new IOException("nothing answers on the I2C bus");
        }

        for (; _nextSample <= now; _nextSample += SampleSeconds())
        {
            Push(finger(_nextSample.Value));
        }
    }

    private void Push((double Red, double Infrared) light)
    {
        if (_stored == Max30102.FifoSamples)
        {
            this[Register.OverflowCount] = (byte)Math.Min(this[Register.OverflowCount] + 1, PointerMask);
            if ((this[Register.FifoConfiguration] & RollOverBit) == 0)
            {
                return;
            }

            Advance(Register.ReadPointer, -1);
        }

        Span<byte> sample = _fifo.AsSpan(this[Register.WritePointer] * Max30102.SampleBytes);
        Convert(SwappedLeds ? light.Infrared : light.Red, this[Register.FirstLedCurrent], sample);
        Convert(SwappedLeds ? light.Red : light.Infrared, this[Register.SecondLedCurrent], sample[3..]);
        Advance(Register.WritePointer, 1);
    }

    private void Convert(double light, byte current, Span<byte> bytes)
    {
        double gain = 2.0 / (1 << ((this[Register.Spo2Configuration] >> 5) & 3));
        int count = (int)Math.Clamp(Math.Round(light * gain * current / Max30102.UsualCurrent), 0, Max30102.FullScale);
        // The six bits above the count are unspecified; setting them catches a driver that does not mask them.
        bytes[0] = (byte)((count >> 16) | 0xFC);
        bytes[1] = (byte)(count >> 8);
        bytes[2] = (byte)count;
    }

    private byte Pop()
    {
        byte value = _fifo[(this[Register.ReadPointer] * Max30102.SampleBytes) + _byteInSample];
        _byteInSample = (_byteInSample + 1) % Max30102.SampleBytes;
        if (_byteInSample == 0 && _stored > 0)
        {
            this[Register.OverflowCount] = 0;
            Advance(Register.ReadPointer, -1);
        }

        return value;
    }

    private void Advance(Register pointer, int change)
    {
        this[pointer] = (byte)((this[pointer] + 1) & PointerMask);
        _stored = _stored + change;
    }
}
