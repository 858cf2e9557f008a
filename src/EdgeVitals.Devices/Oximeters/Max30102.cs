using System.Device.I2c;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>One count from each LED, in the chip's order: red then infrared, except on some clones.</summary>
internal readonly record struct LedCounts(int First, int Second);

/// <summary>
/// The MAX30102 pulse oximeter at 100 samples a second. Every fault, of the bus or of the chip, is an
/// <see cref="IOException"/>.
/// </summary>
internal sealed class Max30102(I2cDevice device) : IDisposable
{
    public const int Address = 0x57;
    public const byte PartId = 0x15;
    public const int FifoSamples = 32,
        SampleBytes = 6,
        FullScale = 0x3FFFF;
    public const double NominalHz = 100;

    /// <summary>7.2 mA, in steps of 0.2 mA.</summary>
    public const byte UsualCurrent = 36;

    public const byte ShutdownBit = 0x80,
        ResetBit = 0x40,
        RedAndInfrared = 0x03;

    /// <summary>
    /// Four conversions make a sample. Roll-over stays off: a full FIFO then keeps its oldest samples and counts those
    /// it loses.
    /// </summary>
    private const byte AverageFour = 0x40;

    /// <summary>A range of 4096 nA, 400 conversions a second, and pulses of 411 us for 18 bits.</summary>
    private const byte Conversion = 0x2F;

    private const int ResetPolls = 100;

    private bool _started;

    /// <summary>Checks that this is the right chip, resets it, and starts sampling.</summary>
    public void Start()
    {
        byte id = Read(Register.PartId);
        if (id != PartId)
        {
            throw new IOException(
                $"the chip at 0x{Address:X2} has part id 0x{id:X2}, not the MAX30102's 0x{PartId:X2}"
                    + (id == 0x11 ? ": it is a MAX30100, which is not supported" : "")
            );
        }

        _started = true;
        Write(Register.Mode, ResetBit);
        for (int polls = 0; (Read(Register.Mode) & ResetBit) != 0; polls++)
        {
            if (polls == ResetPolls)
            {
                throw new IOException("the MAX30102 does not come out of reset");
            }

            Thread.Sleep(1);
        }

        Write(Register.WritePointer, 0);
        Write(Register.OverflowCount, 0);
        Write(Register.ReadPointer, 0);
        Write(Register.FifoConfiguration, AverageFour);
        Write(Register.Spo2Configuration, Conversion);
        SetCurrents(UsualCurrent, UsualCurrent);
        Write(Register.Mode, RedAndInfrared);
    }

    public void SetCurrents(byte first, byte second)
    {
        Write(Register.FirstLedCurrent, first);
        Write(Register.SecondLedCurrent, second);
    }

    /// <summary>
    /// Empties the FIFO into room for <see cref="FifoSamples"/>. After an overflow, the lost samples are those that
    /// followed these.
    /// </summary>
    public int Drain(Span<LedCounts> samples, out bool overflowed)
    {
        // Equal pointers mean empty or full. The overflow count tells which, and taking a sample clears it, so it is
        // read first.
        Span<byte> state = stackalloc byte[3];
        device.WriteRead([(byte)Register.WritePointer], state);
        if ((state[0] | state[1] | state[2]) >= FifoSamples)
        {
            throw new IOException("the MAX30102 answers with impossible values; check its wires");
        }

        overflowed = state[1] > 0;
        int count = overflowed ? FifoSamples : (state[0] - state[2]) & (FifoSamples - 1);
        if (count > 0)
        {
            Span<byte> bytes = stackalloc byte[count * SampleBytes];
            device.WriteRead([(byte)Register.FifoData], bytes);
            for (int i = 0; i < count; i++)
            {
                samples[i] = new LedCounts(Count(bytes[(i * SampleBytes)..]), Count(bytes[((i * SampleBytes) + 3)..]));
            }
        }

        return count;
    }

    /// <summary>Turns the LEDs off, if the chip still answers.</summary>
    public void Dispose()
    {
        try
        {
            if (_started)
            {
                Write(Register.Mode, ShutdownBit);
            }
        }
        catch (IOException)
        {
            // Unplugged, and so dark already.
        }

        device.Dispose();
    }

    private static int Count(ReadOnlySpan<byte> bytes) => ((bytes[0] << 16) | (bytes[1] << 8) | bytes[2]) & FullScale;

    private byte Read(Register register)
    {
        Span<byte> value = stackalloc byte[1];
        device.WriteRead([(byte)register], value);
        return value[0];
    }

    private void Write(Register register, byte value) => device.Write([(byte)register, value]);
}
