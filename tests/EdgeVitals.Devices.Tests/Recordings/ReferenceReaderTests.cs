using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings.References;

namespace EdgeVitals.Devices.Tests.Recordings;

public class ReferenceReaderTests
{
    public static TheoryData<string> SeventyToEighty =>
        [
            "t,bpm\n0,70\n1,75\n2,80\n",
            "0,70\n1,75\n2,80\n",
            "My watch, 6 March\n0;70,0\n1;75,0\n2;80,0\n",
            "t;bpm\n0.0;70,0\n1.0E+00;75,0\n2;80,0\n",
            "t,bpm\n2,80\n1,75\n0,70\n",
            "time_ms\theart_rate\n0\t70\n1000\t75\n2000\t80\n",
            "Time (s) HR (bpm)\n0 70\n1 75\n2 80\n",
            "Date,Time,Pulse\n01/02/2025,11:59:59 PM,70\n02/02/2025,12:00:00 AM,75\n02/02/2025,12:00:01 AM,80\n",
            "Timestamp,SpO2,PR\n1741255200,97,70\n1741255201,97,75\n1741255202,97,80\n",
            "elapsed,hr\n00:00,70\n00:01,75\n00:02,80\n",
            "1 2 1 2\n70 75 80 85\n0 1 2 3\n",
        ];

    [Theory]
    [InlineData("plain.csv", ReferenceKind.Rates, 0)]
    [InlineData("spreadsheet-de.csv", ReferenceKind.Rates, 0)]
    [InlineData("sports-watch.csv", ReferenceKind.Rates, 0)]
    [InlineData("ring-oximeter.csv", ReferenceKind.Rates, 2)]
    [InlineData("three-rows.txt", ReferenceKind.Rates, 90)]
    [InlineData("chest-strap-rr.txt", ReferenceKind.Intervals, 0)]
    public void Open_EachDevicesExport_GivesTheSameRatesWithoutItsDropOuts(
        string file,
        ReferenceKind kind,
        int dropOuts
    )
    {
        ReferenceFile read = ReferenceReader.Open(
            Path.Combine(Repository.Root, "tests/EdgeVitals.Devices.Tests/Recordings/Exports", file)
        );
        Reference reference = Assert.Single(read.References);
        double[] errors =
        [
            .. Enumerable.Range(0, 120).Select(t => reference.RateAt(t) - 70 - (t / 10.0)).OfType<double>(),
        ];

        Assert.Equal((kind, dropOuts, null), (reference.Kind, reference.DropOuts, read.Warning));
        Assert.InRange(errors.Length, dropOuts > 0 ? 105 : 120, dropOuts > 0 ? 118 : 120);
        Assert.All(errors, error => Assert.InRange(error, -0.51, 0.51));
        Assert.Null(reference.RateAt(130));
    }

    [Theory]
    [MemberData(nameof(SeventyToEighty))]
    public void Read_RatesHoweverTheyAreTimed_AreTheSame(string text) =>
        Assert.Equal([70, 72.5, 80], new[] { 0, 0.5, 2 }.Select(Read(text).RateAt));

    [Theory]
    [InlineData("800\n800\n800\n800\n800\n800\n")]
    [InlineData("800,800,800,800,800,800")]
    [InlineData("Strap of bed 12\n0.8 0.8 0.8\n0.8 0.8 0.8\n")]
    [InlineData("RR (s)\n0,8\n0,8\n0,8\n0,8\n0,8\n0,8\n")]
    [InlineData(
        "Phone timestamp;RR-interval [ms]\n10:00:00.0;800\n"
            + "10:00:00.8;800\n10:00:01.6;800\n10:00:02.4;800\n10:00:03.2;800\n"
    )]
    public void Read_IntervalsInAnyShapeOrUnit_GiveTheirRate(string text) =>
        Assert.Equal(75, Read(text).RateAt(2)!.Value, 6);

    [Theory]
    [InlineData("t,bpm\n5000,70\n5001,80\n", 5000)]
    [InlineData("t,bpm\n0,70\n1,80\n", 5000)]
    [InlineData("t,bpm\n1741255199,60\n1741255200,70\n1741255201,80\n", 1741255200)]
    public void Read_OnTheRecordingsClockOrFromZero_StartsWithTheRecording(string text, double start) =>
        Assert.Equal(70, Read(text, new ReferenceRequest(RecordingStartSeconds: start)).RateAt(0));

    [Fact]
    public void Read_Breathing_TakesItsOwnColumn() =>
        Assert.Equal(14, Read("t,bpm,breaths_per_min\n0,70,14\n", new ReferenceRequest(Breathing: true)).RateAt(0));

    [Fact]
    public void Open_OneNumber_HoldsAtAnyTime() =>
        Assert.Equal(52.7, ReferenceReader.Open("52.7").References[0].RateAt(1e5));

    [Theory]
    [InlineData("70\n71\n72\n", "cannot tell what its numbers are")]
    [InlineData("bpm\n70\n71\n", "needs a column of times")]
    [InlineData("t,spo2\n0,97\n", "needs a column called bpm")]
    [InlineData("when,oxygen\n0,97\n1,97\n", "\"when,oxygen\" are not known")]
    [InlineData("t,pulse\n0,0.4\n1,0.5\n", "call their column ppg")]
    [InlineData("t,bpm\n0,70\n1000,71\n2000,72\n", "t_ms")]
    [InlineData("t,bpm\n0,70,5\n", "semicolons")]
    [InlineData("t,ecg\n0,1\n0.01,1\n0.02,1\n", "no heartbeats")]
    [InlineData("t,ecg\n0,1\n0.01,1\n0.02,1\n90000,1\n", "spread over")]
    public void Read_UnclearFile_IsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Read_AnyDamagedFile_GivesPossibleRatesOrIsRefused()
    {
        string wave = string.Concat(Enumerable.Range(0, 100).Select(i => $"{i * 0.02:0.00},{(i % 20 == 5 ? 1 : 0)}\n"));
        Damage.Try(
            [
                .. SeventyToEighty,
                "800 810 790 805 800 795",
                "t,bed,bpm\n0,a,70\n0,b,80\n",
                $"t,ecg\n{wave}",
                $"t,ppg\n{wave}",
            ],
            bytes =>
                Assert.All(ReferenceReader.Read(new MemoryStream(bytes), "reference").References, reference =>
                    Assert.All(new[] { -1, 0, 0.7, 2, 1e9 }, time =>
                        Assert.InRange(reference.RateAt(time) ?? 70, 20, 300)
                    )
                )
        );
    }

    [RecordingTheory]
    [InlineData("icu-01.ecg.csv", "icu-01.ref.csv")]
    [InlineData("icu-01.csv", "icu-01.ref.csv")]
    [InlineData("icu-21.csv", "icu-21.ref.csv")]
    public void Open_RealWaveform_AgreesWithTheBedsideMonitor(string waveform, string monitor)
    {
        Reference found = ReferenceReader.Open(Repository.Recording($"contact/{waveform}")).References[0];
        Reference shown = ReferenceReader.Open(Repository.Recording($"contact/{monitor}")).References[0];
        double[] errors = [.. Enumerable.Range(0, 240).Select(t => found.RateAt(t) - shown.RateAt(t)).OfType<double>()];
        Assert.True(
            errors.Length > 100 && errors.Count(error => Math.Abs(error) <= 3) >= 0.9 * errors.Length,
            string.Join(' ', errors.Select(e => $"{e:0}"))
        );
    }

    [RecordingFact]
    public void Open_RealPpgOfAnIrregularHeart_HasTheMonitorsMeanRate()
    {
        double Mean(string file) =>
            Enumerable
                .Range(0, 240)
                .Select(t => (double)t)
                .Average(ReferenceReader.Open(Repository.Recording(file)).References[0].RateAt)!
                .Value;
        Assert.Equal(Mean("contact/icu-45.ref.csv"), Mean("contact/icu-45.csv"), 1.5);
    }

    private static Reference Read(string text, ReferenceRequest request = default) =>
        Assert.Single(
            ReferenceReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "reference", request).References
        );
}
