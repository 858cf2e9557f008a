using System.Text;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <param name="Offset">Where its samples begin in each record, in bytes.</param>
/// <param name="Gain">With <paramref name="Zero"/>, what turns a stored number into the physical one; NaN where the
/// header's ranges are unusable.</param>
internal sealed record EdfSignal(string Label, string Unit, int SamplesPerRecord, long Offset, double Gain, double Zero)
{
    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";
}

/// <summary>
/// The header of the European Data Format (Kemp et al. 1992), of EDF+ and of BDF: text fields of fixed widths, first
/// for the file and then, field by field, for each signal. The patient's name is among them, and is never read.
/// </summary>
/// <param name="Records">Those that the file holds whole.</param>
/// <param name="HasGaps">Whether the records do not follow each other, so that each notes its own time.</param>
internal sealed record EdfHeader(
    EdfSignal[] Signals,
    int SampleBytes,
    long RecordBytes,
    long Records,
    double RecordSeconds,
    bool HasGaps
)
{
    private const int BlockBytes = 256,
        MaxSignals = 1024,
        MaxSamplesPerRecord = 10_000_000;

    public static EdfHeader Read(Stream stream, ReferenceSource source)
    {
        string file = ReadText(stream, BlockBytes, source);
        if (
            Cells.Number(file[252..256].Trim()) is not (>= 1 and <= MaxSignals and var count)
            || !double.IsInteger(count)
        )
        {
            throw source.Problem($"its EDF header is damaged, or is over the limit of {MaxSignals} signals");
        }

        int sampleBytes = file[0] == '0' ? 2 : 3;
        EdfSignal[] signals = ReadSignals(ReadText(stream, (int)count * BlockBytes, source), sampleBytes, source);
        if (signals.All(signal => signal.IsAnnotations))
        {
            throw source.Problem("it holds only annotations; give the EDF file with the signals");
        }

        double recordSeconds = Cells.Number(file[244..252].Trim()) is >= 1e-4 and <= TimeScale.Day and var seconds
            ? seconds
            : throw source.Problem("its EDF header gives no length of a record");
        long recordBytes = signals[^1].Offset + ((long)signals[^1].SamplesPerRecord * sampleBytes);
        long held = (stream.Length - stream.Position) / recordBytes;

        // A recorder that was not stopped properly leaves -1 or 0 here.
        double stated = Cells.Number(file[236..244].Trim()) is >= 1 and var records ? records : held;
        source.Warning = held < stated ? $"{source.Name} is cut short after {held * recordSeconds:0.#} s" : null;
        return held == 0
            ? throw source.Problem("it is cut short before the end of its first record")
            : new EdfHeader(
                signals,
                sampleBytes,
                recordBytes,
                (long)Math.Min(held, stated),
                recordSeconds,
                file[195..197] == "+D"
            );
    }

    public long PositionOf(long record, EdfSignal signal) =>
        (BlockBytes * (Signals.Length + 1L)) + (record * RecordBytes) + signal.Offset;

    private static EdfSignal[] ReadSignals(string text, int sampleBytes, ReferenceSource source)
    {
        var signals = new EdfSignal[text.Length / BlockBytes];
        long offset = 0;
        for (int i = 0; i < signals.Length; i++)
        {
            string Field(int widthsBefore, int width) =>
                text.Substring((widthsBefore * signals.Length) + (i * width), width).Trim();
            double Number(int widthsBefore) => Cells.Number(Field(widthsBefore, 8)) ?? double.NaN;

            double samples = Number(216),
                gain = (Number(112) - Number(104)) / (Number(128) - Number(120));
            if (samples is not (>= 1 and <= MaxSamplesPerRecord) || !double.IsInteger(samples))
            {
                throw source.Problem(
                    $"its EDF header is damaged: signal {i + 1} has no count of samples from 1 to {MaxSamplesPerRecord}"
                );
            }

            gain = double.IsFinite(gain) && gain != 0 ? gain : double.NaN;
            signals[i] = new EdfSignal(
                Field(0, 16),
                Field(96, 8),
                (int)samples,
                offset,
                gain,
                Number(104) - (gain * Number(120))
            );
            offset += (long)samples * sampleBytes;
        }

        return signals;
    }

    private static string ReadText(Stream stream, int length, ReferenceSource source)
    {
        byte[] bytes = new byte[length];
        return stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false) < length
            ? throw source.Problem("it is cut short in its EDF header")
            : string.Concat(Encoding.Latin1.GetString(bytes).Select(c => char.IsControl(c) ? ' ' : c));
    }
}
