using System.Text;
using EdgeVitals.Devices.Recordings.References;
using static EdgeVitals.Devices.Tests.Recordings.ReferenceKit;

namespace EdgeVitals.Devices.Tests.Recordings;

/// <summary>References with gaps, noise and damage, which must never become a wrong rate.</summary>
public class LooseReferenceTests
{
    private const int Hz = 125;

    [Theory]
    [InlineData("strap-ecg.csv", "")]
    [InlineData("strap-ecg.csv", "--column rr")]
    [InlineData("strap-ecg.csv", "--column ecg")]
    [InlineData("polar.hrm", "")]
    public void Export_GivesEverySecond(string file, string flags)
    {
        Reference reference = Read(Export(file), flags);

        Assert.Equal(0, reference.DropOuts);
        Assert.All(Enumerable.Range(1, 120), t => Assert.Equal(70 + (t / 10.0), reference.RateAt(t) ?? 0, 0.75));
    }

    [Fact]
    public void Rate_OnFewRows_KeepsItsDropOuts()
    {
        string Cell(int row) => row % 50 == 0 && row is < 1000 or > 2000 ? "72" : "";
        Reference reference = Read("t,hr\n" + Lines(3000, row => $"{row / 50.0},{Cell(row)}"));

        Assert.Equal([72, null, 72], [reference.RateAt(10.5), reference.RateAt(30), reference.RateAt(50.5)]);
    }

    [Fact]
    public void Ecg_WithItsLeadOff_IsRefused() => AssertRefused(Export("lead-off.csv"), "", "only hum or noise");

    [Theory]
    [InlineData("ecg", "")]
    [InlineData("ppg", "")]
    [InlineData("resp", "--vital breathing")]
    public void Waveform_OfHumOrNoise_IsRefused(string column, string flags)
    {
        var random = new Random(1);
        Func<double, double>[] kinds = [_ => random.NextDouble(), Hum, t => Hum(t) + random.NextDouble()];

        Assert.All(kinds, kind =>
            AssertRefused(Encoding.UTF8.GetBytes(Waveform(column, kind)), flags, "only hum or noise")
        );
    }

    [Theory]
    [InlineData("ecg", 0.015)]
    [InlineData("ppg", 0.12)]
    public void Waveform_WithAStretchOfNoise_HasADropOutThere(string column, double beatWidthSeconds)
    {
        var random = new Random(1);
        double Beats(double t) => Math.Exp(-Math.Pow(((t % 0.8) - 0.4) / beatWidthSeconds, 2));
        Reference reference = Read(
            Waveform(column, t => t is > 40 and < 80 ? (0.3 * Hum(t)) + random.NextDouble() : Beats(t))
        );

        Assert.All(Enumerable.Range(46, 29), t => Assert.Null(reference.RateAt(t)));
        Assert.All([5, 30, 90, 115], t => Assert.Equal(75, reference.RateAt(t) ?? 0, 0.5));
    }

    [Fact]
    public void Belt_WithAStretchOfNoise_HasADropOutThere()
    {
        var random = new Random(1);
        double Belt(double t) => t is > 100 and < 160 ? random.NextDouble() - 0.5 : Math.Sin(Math.Tau * t / 4);
        Reference reference = Read(
            "t,resp\n" + Lines(1040, row => $"{row / 4.0},{Belt(row / 4.0)}"),
            "--vital breathing"
        );

        Assert.All(Enumerable.Range(115, 30), t => Assert.Null(reference.RateAt(t)));
        Assert.All([30, 70, 200, 240], t => Assert.Equal(15, reference.RateAt(t) ?? 0, 0.2));
    }

    [Fact]
    public void Ppg_WithAnUnevenRhythm_IsKept()
    {
        var random = new Random(1);
        double end = 0;
        double[] beats = [.. Enumerable.Range(0, 160).Select(_ => end += 0.6 + (0.4 * random.NextDouble()))];
        double Pulse(double t) =>
            beats
                .Where(beat => t - beat is > 0 and < 2)
                .Sum(beat => Math.Pow((t - beat) / 0.07, 2) * Math.Exp((beat - t) / 0.07));
        Reference reference = Read(Waveform("ppg", Pulse));

        Assert.All(Enumerable.Range(5, 110), t => Assert.InRange(reference.RateAt(t) ?? 0, 62, 90));
    }

    [Theory]
    [InlineData("Interval=2\r\n[HRData]\r\n70\t251\t88\r\n80\t249\t90\r\n", 1, 75)]
    [InlineData("Interval=238\n[HRData]\n800\n800\n800\n800\n800\n800\n", 2, 75)]
    public void PolarFile_IsReadByItsInterval(string rest, double t, double bpm) =>
        Assert.Equal(bpm, Read("[Params]\n" + rest).RateAt(t) ?? 0, 0.01);

    [Theory]
    [InlineData("[Params]\nVersion=106\n[HRData]\n70\n71\n", "needs an Interval")]
    [InlineData("[Params]\nInterval=204\n[HRData]\n70\n", "only laps")]
    public void PolarFile_WithoutTimedRates_IsRefused(string text, string cause) =>
        AssertRefused(Encoding.UTF8.GetBytes(text), "", cause);

    [Fact]
    public void UbfcLines_GiveTheLineThatIsAskedFor()
    {
        string Line(Func<double, double> value) =>
            string.Join(' ', Enumerable.Range(0, 900).Select(i => value(i / 30.0)));
        string text = $"{Line(t => Math.Sin(Math.Tau * 1.5 * t))}\n{Line(_ => 70)}\n{Line(t => t)}\n";

        Assert.Equal(70, Read(text).RateAt(15));
        Assert.Equal(90, Read(text, "--column waveform").RateAt(15) ?? 0, 0.5);
        AssertRefused(Encoding.UTF8.GetBytes(text), "--column spo2", "waveform and rates");
    }

    [Theory]
    [InlineData("time,bpm\n1O:OO:OO,70\n10:00:01,71\n10:00:02,72\n10:00:03,73\n")]
    [InlineData("time,bpm\nstart,70\n10:00:01,71\n10:00:02,72\n10:00:03,73\n")]
    [InlineData("time,bpm\n,70\n1741255201,71\n1741255202,72\n1741255203,73\n")]
    [InlineData("time,bpm\nAverage,99\n10:00:00,70\n10:00:01,71\n10:00:02,72\n")]
    [InlineData("NaN,70\n1741255201,71\n1741255202,72\n1741255203,73\n1741255204,74\n1741255205,75\n")]
    public void FirstRow_WithoutATime_ShiftsNothing(string text) => Assert.Equal(72, Read(text).RateAt(2));

    private static double Hum(double t) => Math.Sin(Math.Tau * 50.02 * t);

    private static string Waveform(string column, Func<double, double> value) =>
        $"t,{column}\n" + Lines(120 * Hz, row => $"{(double)row / Hz},{value((double)row / Hz):F5}");

    private static byte[] Export(string file) =>
        File.ReadAllBytes(
            Path.Combine(Repository.Root, "tests/EdgeVitals.Devices.Tests/Recordings/Exports/loose", file)
        );
}
