using System.Buffers.Text;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>Reads one signal of an EDF file, with times from its first record.</summary>
internal sealed class EdfSamples(Stream stream, EdfHeader header, ReferenceSource source)
{
    /// <summary>
    /// A night of ECG has more samples than a reference may, so neighbours are averaged. A day still leaves an ECG its
    /// 50 Hz.
    /// </summary>
    private const double MaxSeconds = TimeScale.Day,
        MaxHz = 20_000,
        RoomShare = 0.98;

    public List<Sample> Read(EdfSignal signal)
    {
        double hz = signal.SamplesPerRecord / header.RecordSeconds;
        double first = StartOf(0),
            span = StartOf(header.Records - 1) - first + header.RecordSeconds;
        if (
            Math.Max(span, header.Records * header.RecordSeconds) > MaxSeconds
            || hz > MaxHz
            || header.Records > ReferenceSource.MaxValues
        )
        {
            throw source.Problem(
                $"it is over the limit of 24 hours, {MaxHz} samples a second or {ReferenceSource.MaxValues} records"
            );
        }

        if (!double.IsFinite(signal.Gain + signal.Zero))
        {
            throw source.Problem($"its EDF header gives {Cells.Quote(signal.Label)} no usable range");
        }

        int averaged = (int)
            Math.Ceiling(
                Math.Max(span, header.Records * header.RecordSeconds) * hz / (RoomShare * ReferenceSource.MaxValues)
            );
        List<Sample> samples = [];
        (double Time, double Value, int Count) sum = default;
        byte[] bytes = new byte[signal.SamplesPerRecord * header.SampleBytes];
        for (long record = 0; record < header.Records; record++)
        {
            double start = StartOf(record) - first;
            stream.Position = header.PositionOf(record, signal);
            stream.ReadExactly(bytes);
            for (int i = 0; i < signal.SamplesPerRecord; i++)
            {
                sum = (sum.Count == 0 ? start + (i / hz) : sum.Time, sum.Value + Stored(bytes, i), sum.Count + 1);
                if (sum.Count == averaged)
                {
                    samples.Add(new Sample(sum.Time, signal.Zero + (signal.Gain * sum.Value / averaged)));
                    sum = default;
                }
            }
        }

        return samples;
    }

    private int Stored(byte[] bytes, int index)
    {
        ReadOnlySpan<byte> sample = bytes.AsSpan(index * header.SampleBytes, header.SampleBytes);
        return sample.Length == 2
            ? sample[0] | ((sbyte)sample[1] << 8)
            : sample[0] | (sample[1] << 8) | ((sbyte)sample[2] << 16);
    }

    /// <summary>Where there are gaps, each record's annotations begin with its time, such as "+3600.5".</summary>
    private double StartOf(long record)
    {
        if (!header.HasGaps || header.Signals.FirstOrDefault(signal => signal.IsAnnotations) is not { } notes)
        {
            return record * header.RecordSeconds;
        }

        Span<byte> text = stackalloc byte[Math.Min(32, notes.SamplesPerRecord * header.SampleBytes)];
        stream.Position = header.PositionOf(record, notes);
        stream.ReadExactly(text);
        return Utf8Parser.TryParse(text, out double seconds, out _) && Math.Abs(seconds) < TimeColumn.MaxSeconds
            ? seconds
            : throw source.Problem($"it is damaged: record {record + 1} does not note its time");
    }
}
