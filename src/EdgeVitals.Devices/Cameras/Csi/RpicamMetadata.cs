namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// What rpicam-vid tells of one frame: key=value lines in any order, closed by an empty one. A value that is missing is
/// NaN.
/// </summary>
internal readonly record struct RpicamMetadata(double Seconds, FixedExposure? Exposure)
{
    /// <summary>A real block has about 30.</summary>
    public const int MaxLines = 1000;

    /// <summary>Null at the end of the stream.</summary>
    /// <exception cref="IOException">The block is too long, or has no timestamp.</exception>
    public static RpicamMetadata? Read(LineReader lines)
    {
        double nanoseconds = double.NaN,
            shutter = double.NaN,
            analogue = double.NaN,
            digital = 1,
            red = double.NaN,
            blue = double.NaN;
        for (int count = 0; count < MaxLines; count++)
        {
            if (!lines.TryRead(out ReadOnlySpan<byte> line))
            {
                return null;
            }

            if (line.IsEmpty)
            {
                // A monochrome sensor has no colour gains.
                FixedExposure? exposure =
                    shutter is >= 1 and < 1e8 && analogue * digital is > 0 and < 1e4
                        ? new FixedExposure((int)shutter, analogue * digital, red > 0 ? red : 1, blue > 0 ? blue : 1)
                        : null;
                return nanoseconds >= 0
                    ? new RpicamMetadata(nanoseconds / 1e9, exposure)
                    : throw new IOException("rpicam-vid gave a frame no SensorTimestamp");
            }

            Pick(line, "SensorTimestamp="u8, ref nanoseconds);
            Pick(line, "ExposureTime="u8, ref shutter);
            Pick(line, "AnalogueGain="u8, ref analogue);
            Pick(line, "DigitalGain="u8, ref digital);
            if (line.StartsWith("ColourGains="u8))
            {
                red = line.After("["u8).Number();
                blue = line.After(","u8).Number();
            }
        }

        throw new IOException($"rpicam-vid gave a frame over {MaxLines} lines of metadata");
    }

    private static void Pick(ReadOnlySpan<byte> line, ReadOnlySpan<byte> key, ref double value) =>
        value = line.StartsWith(key) ? line[key.Length..].Number() : value;
}
