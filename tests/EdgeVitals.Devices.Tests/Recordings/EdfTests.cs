using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings.References;
using static EdgeVitals.Devices.Tests.Recordings.ReferenceKit;

namespace EdgeVitals.Devices.Tests.Recordings;

public class EdfTests
{
    private static readonly Signal Eeg = new("EEG Fpz-Cz", "uV", 100, time => Math.Sin(63 * time));
    private static readonly Signal Ecg = new("ECG V5-LA", "mV", 200, time =>
        Math.Exp(-Math.Pow(((time % 0.8) - 0.3) / 0.015, 2))
    );
    private static readonly Signal Pleth = new("Pleth", "", 50, time => Math.Sin(Math.Tau * time * 1.5));
    private static readonly Signal Pulse = new("Pulse", "bpm", 16, _ => 66);
    private static readonly Signal Belt = new("Resp chest", "", 25, time =>
        50 + Math.Sin(Math.Tau * time / 5) + (0.2 * Math.Sin(8 * time))
    );

    public static TheoryData<string, string, ReferenceKind, double> Choices =>
        new()
        {
            { "eeg ecg pleth pulse belt", "", ReferenceKind.Rates, 66 },
            { "eeg pleth ecg", "", ReferenceKind.Ecg, 75 },
            { "unplugged ecg", "", ReferenceKind.Ecg, 75 },
            { "ecg pleth pulse", "--column pleth", ReferenceKind.Ppg, 90 },
            { "wave", "", ReferenceKind.Ppg, 90 },
            { "pulse belt", "--vital breathing", ReferenceKind.Breaths, 12 },
            { "belt resp", "--vital breathing", ReferenceKind.Rates, 17 },
            { "pulse rr", "--vital breathing", ReferenceKind.Rates, 17 },
        };

    [Theory]
    [MemberData(nameof(Choices))]
    public void Read_TakesTheBestSignalThatWorks(string signals, string flags, ReferenceKind kind, double rate)
    {
        foreach (int sampleBytes in new[] { 2, 3 })
        {
            Reference reference = Read(Write(Named(signals), sampleBytes), flags);
            Assert.Equal(kind, reference.Kind);
            Assert.Equal(rate, reference.RateAt(20) ?? 0, 0.2);
        }
    }

    [Fact]
    public void Read_RecordsWithGaps_AreAtTheirOwnTimes()
    {
        Reference reference = Read(
            Write([Pulse with { At = time => 60 + (time / 10) }], startOf: record =>
                0.5 + (2 * record) + (record < 10 ? 0 : 100)
            )
        );
        Assert.Equal(
            [61, null, 73],
            new[] { 10.0, 70, 130 }.Select(time => reference.RateAt(time) is { } bpm ? Math.Round(bpm) : (double?)null)
        );
    }

    [Fact]
    public void Read_AFileCutShort_GivesItsRecordsAndAWarning()
    {
        ReferenceFile file = ReadFile(Write([Pulse])[..(512 + (5 * 64) + 10)]);
        Assert.Equal("reference is cut short after 10 s", file.Warning);
        Assert.Equal(66, file.References[0].RateAt(9) ?? 0, 0.01);
    }

    [Theory]
    [InlineData("eeg", "", "choose one of \"EEG Fpz-Cz\" with --column")]
    [InlineData("pulse pulse", "", "choose one with --column")]
    [InlineData("ecg", "--vital breathing", "labelled as breathing")]
    [InlineData("unplugged", "", "only drop-outs")]
    public void Read_WithoutOneUsableSignal_IsRefusedWithTheCause(string signals, string flags, string cause) =>
        AssertRefused(Write(Named(signals)), flags, cause);

    [Fact]
    public void Read_OverADay_IsRefused() =>
        AssertRefused(Write([Pulse], startOf: record => record * 5000), "", "limit of 24 hours");

    [Fact]
    [Trait("Category", "Slow")]
    public void Read_AWholeNightOfEcg_IsWithinTheLimit() =>
        Assert.Equal(75, Read(Write([Ecg with { Hz = 256 }], records: 16_200)).RateAt(32_000) ?? 0, 0.2);

    [Fact]
    public void Read_AnyDamagedFile_GivesPossibleRatesOrIsRefused()
    {
        byte[][] files =
        [
            Write([Pulse, Belt], records: 15),
            Write([Pleth, Belt], 3, records: 15, startOf: record => 2 * record),
        ];
        var random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 600; i++)
        {
            byte[] file = files[i % 2][..(i % 7 == 0 ? random.Next(1, files[i % 2].Length) : ^0)];
            for (int edits = 0; edits < 12; edits++)
            {
                file[random.Next(Math.Min(file.Length, 1500))] = "0199-.e +\0\n"u8[random.Next(11)];
            }

            Exception? problem = Record.Exception(() =>
                Assert.InRange(Read(file, i % 3 == 0 ? "--vital breathing" : "").RateAt(14) ?? 70, 2, 300)
            );
            Assert.True(
                problem is null || (problem is InputException && !problem.Message.Contains('\n')),
                $"case {i}: {problem}"
            );
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 599);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(15)]
    [InlineData(55)]
    public void Breaths_OnADriftingNoisyBelt_AreCountedExceptInAPause(double rate)
    {
        var random = new Random(1);
        double Level(double time) =>
            (time is > 100 and < 160 ? 0 : Math.Sin(Math.Tau * rate / 60 * time))
            + (0.02 * time)
            + (0.1 * random.NextDouble());
        Reference reference = Read("t,resp\n" + Lines(6000, i => $"{i / 25.0},{Level(i / 25.0)}"), "--vital breathing");
        Assert.Equal(rate, reference.RateAt(50) ?? 0, 0.3);
        Assert.Null(reference.RateAt(130));
    }

    [Fact]
    public void Breaths_InNoise_AreNotFound()
    {
        var random = new Random(1);
        AssertRefused(
            Encoding.UTF8.GetBytes("t,resp\n" + Lines(6000, i => $"{i / 25.0},{random.NextDouble()}")),
            "--vital breathing",
            "no breaths"
        );
    }

    [RecordingTheory]
    [InlineData("icu-01")]
    [InlineData("icu-21")]
    [InlineData("icu-45")]
    public void Breaths_OfARealImpedanceLead_AgreeWithTheBedsideMonitor(string patient)
    {
        Reference Open(string file) =>
            ReferenceReader
                .Open(Repository.Recording($"contact/{file}"), new ReferenceRequest(Breathing: true))
                .References[0];
        Reference found = Open($"{patient}.csv"),
            shown = Open($"{patient}.ref.csv");
        // The monitor shows the seconds before, as a reading does.
        double[] errors =
        [
            .. Enumerable.Range(12, 228).Select(t => found.RateAt(t - 12) - shown.RateAt(t)).OfType<double>(),
        ];
        Assert.True(
            errors.Length > 150 && errors.Count(error => Math.Abs(error) <= 3) >= 0.9 * errors.Length,
            string.Join(' ', errors.Select(e => $"{e:0}"))
        );
    }

    private static Signal[] Named(string names) =>
        [
            .. names
                .Split(' ')
                .Select(name =>
                    name switch
                    {
                        "eeg" => Eeg,
                        "ecg" => Ecg,
                        "pleth" => Pleth,
                        "pulse" => Pulse,
                        "belt" => Belt,
                        "unplugged" => Pulse with { At = _ => 0 },
                        "wave" => Pleth with { Label = "PULSE" },
                        "resp" => new Signal("Resp", "/min", 1, _ => 17),
                        _ => new Signal("RR", "", 1, _ => 17),
                    }
                ),
        ];

    /// <summary>Records of 2 s, with physical values from -100 to 300.</summary>
    private static byte[] Write(
        Signal[] signals,
        int sampleBytes = 2,
        int records = 20,
        Func<int, double>? startOf = null
    )
    {
        Signal[] all = startOf is null ? signals : [.. signals, new Signal("EDF Annotations", "", 8, _ => 0)];
        int most = (1 << ((8 * sampleBytes) - 1)) - 1;
        string Each(int width, Func<Signal, object> field) =>
            string.Concat(all.Select(signal => $"{field(signal)}".PadRight(width)));
        string header =
            (sampleBytes == 2 ? "0       " : "\u00FFBIOSEMI")
            + $"{"X F X Name", -160}06.03.2512.59.00{256 * (all.Length + 1), -8}"
            + $"{(startOf is null ? "" : "EDF+D"), -44}{records, -8}{2, -8}{all.Length, -4}"
            + Each(16, signal => signal.Label)
            + Each(80, _ => "")
            + Each(8, signal => signal.Unit)
            + Each(8, _ => -100)
            + Each(8, _ => 300)
            + Each(8, _ => -most)
            + Each(8, _ => most)
            + Each(80, _ => "")
            + Each(8, signal => 2 * signal.Hz)
            + Each(32, _ => "");
        List<byte> file = [.. Encoding.Latin1.GetBytes(header)];
        for (int record = 0; record < records; record++)
        {
            double start = startOf?.Invoke(record) ?? (2 * record);
            file.AddRange(
                from signal in signals
                from i in Enumerable.Range(0, 2 * signal.Hz)
                from part in BitConverter.GetBytes(
                    (int)Math.Round((signal.At(start + ((double)i / signal.Hz)) - 100) / 200 * most)
                )[..sampleBytes]
                select part
            );
            file.AddRange(
                startOf is null ? [] : Encoding.ASCII.GetBytes($"+{start}\u0014\u0014".PadRight(16 * sampleBytes, '\0'))
            );
        }

        return [.. file];
    }

    private sealed record Signal(string Label, string Unit, int Hz, Func<double, double> At);
}
