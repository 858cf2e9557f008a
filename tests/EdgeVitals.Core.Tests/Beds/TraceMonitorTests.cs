using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace EdgeVitals.Core.Tests.Beds;

public class TraceMonitorTests(ITestOutputHelper output)
{
    private static readonly Rgb Skin = new(180, 130, 105),
        PulseColour = new(0.43f, 1, 0.69f);

    [Theory]
    [InlineData("auto", 36.5)]
    [InlineData("auto", 71.3)]
    [InlineData("auto", 239.4)]
    [InlineData("evm-green", 52.6)]
    [InlineData("evm-green", 187.7)]
    public void Pulse_Clean_IsReadWithin9SecondsToAFractionOfABeat(string method, double bpm)
    {
        List<BedReading> readings = Measure(20, t => Beating(t, bpm), method: method);
        Assert.Equal(Enumerable.Range(1, 20), readings.Select(reading => (int)reading.Second));
        Assert.All(readings.Skip(8), reading => Assert.Equal(bpm, reading.Pulse.Bpm ?? 0, 0.5));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(40)]
    [InlineData(45)]
    [InlineData(58)]
    public void Pulse_WithHarmonicsAsStrongAsItself_IsReadAtItsFundamental(double bpm)
    {
        List<BedReading> readings = Measure(30, t =>
            Beating(t, bpm) + Beating(t + 0.1, 2 * bpm) + (Beating(t, 3 * bpm) * 0.7f)
        );
        Assert.All(readings.Skip(11), reading => Assert.Equal(bpm, reading.Pulse.Bpm ?? 0, 2.0));
    }

    [Theory]
    [InlineData(25.5)]
    [InlineData(28)]
    [InlineData(33)]
    public void Pulse_AtTheFootOfTheBand_IsRead(double bpm) =>
        Assert.All(Measure(40, t => Beating(t, bpm) + (Beating(t, 2 * bpm) * 0.4f)).Skip(14), reading =>
            Assert.Equal(bpm, reading.Pulse.Bpm ?? 0, 1.0)
        );

    [Theory]
    [InlineData(25.5)]
    [InlineData(30)]
    [InlineData(36)]
    public void SlowPulse_ThatAppearsAfterALongSilence_IsReadWithin25Seconds(double bpm) =>
        Assert.All(
            Measure(110, t => t < 60 ? default : Beating(t, bpm) + (Beating(t, 2 * bpm) * 0.4f)).Skip(84),
            reading => Assert.Equal(bpm, reading.Pulse.Bpm ?? 0, 1.0)
        );

    [Theory]
    [InlineData(18)]
    [InlineData(260)]
    public void Rhythm_OutsideTheBand_GivesNoNumber(double bpm) =>
        Assert.All(Measure(40, t => Beating(t, bpm) + (Beating(t, 2 * bpm) * 0.4f)), reading =>
            Assert.Null(reading.Pulse.Bpm)
        );

    [Fact]
    public void Pulse_ThatStops_LosesItsNumberWithinAWindowAndThreeSeconds() =>
        Assert.All(Measure(60, t => t < 30 ? Beating(t, 72) : default).Skip(40), reading =>
            Assert.Equal(VitalStatus.WeakSignal, reading.Pulse.Status)
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("evm-green")]
    public void Flicker_WithoutTheColourOfBlood_GivesNoNumber(string method) =>
        Assert.All(
            Measure(40, t => new Rgb(1, 1, 1) * (0.01f * (float)Math.Sin(Math.Tau * 1.5 * t)), method: method),
            reading => Assert.Null(reading.Pulse.Bpm)
        );

    [Theory]
    [InlineData(27, false)]
    [InlineData(34, false)]
    [InlineData(42, false)]
    [InlineData(30, true)]
    public void Face_ThatFastBreathingRocks_GivesNoSlowPulse(double breathsPerMinute, bool monochrome)
    {
        float Shade(double t) =>
            0.006f * (float)Math.Pow(Math.Sin(Math.PI * breathsPerMinute / 60 * (t + Math.Sin(t / 5) / 4)), 6);
        List<BedReading> readings = Measure(
            90,
            t => (new Rgb(1, 1, 1) * Shade(t)) + (Beating(t, 170) * 0.05f),
            monochrome: monochrome
        );
        Assert.All(readings, reading => Assert.Equal(170, reading.Pulse.Bpm ?? 170, 5.0));
    }

    [Fact]
    public void KeyFrames_StrongerThanThePulse_DoNotTakeItsPlace()
    {
        // A step of the same few levels in each channel, every twelfth frame: a line at exactly 150 bpm.
        var levels = new Rgb(1 / Skin.R, 1 / Skin.G, 1 / Skin.B);
        List<BedReading> readings = Measure(60, t =>
            (Beating(t, 67) * 0.2f) + (levels * (0.5f * (float)((Math.Round(t * 30) % 12) / 12)))
        );
        Assert.All(readings, reading => Assert.Equal(67, reading.Pulse.Bpm ?? 67, 3.0));
        Assert.NotNull(readings[^1].Pulse.Bpm);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(12)]
    [InlineData(25)]
    [InlineData(30)]
    [InlineData(60)]
    public void Pattern_LockedToTheFrames_GivesNoNumberInAnyColour(int frames)
    {
        foreach (Rgb colour in new[] { PulseColour, new Rgb(1, 1, 1), new Rgb(-0.5f, 1, 0.2f) })
        {
            Rgb Ramp(double t) => colour * (0.004f * (float)(Math.Round(t * 30) % frames / frames));
            Assert.All(Measure(40, Ramp).Concat(Measure(40, Ramp, monochrome: true)), reading =>
                Assert.Null(reading.Pulse.Bpm)
            );
        }
    }

    [Theory]
    [InlineData(60)]
    [InlineData(72)]
    [InlineData(120)]
    public void Pacemaker_AtAWholeNumberOfFrames_IsRead(double bpm) =>
        Assert.All(Measure(90, t => Beating(t, bpm) + (Beating(t, 2 * bpm) * 0.35f)).Skip(11), reading =>
            Assert.Equal(bpm, reading.Pulse.Bpm ?? 0, 0.5)
        );

    [Theory]
    [InlineData(70)]
    [InlineData(145)]
    public void Pulse_WhoseIntervalsSpreadByAFifth_IsReadToATenth(double bpm)
    {
        const int Seconds = 600;
        var lengths = new Normal(60 / bpm, 0.2 * 60 / bpm, new Random(5));
        List<double> beats = [0];
        while (beats[^1] <= Seconds)
        {
            beats.Add(beats[^1] + Math.Max(lengths.Sample(), 0.4 * 60 / bpm));
        }

        List<BedReading> readings = Measure(Seconds, t => Beating(Count(t), 60) + (Beating(Count(t), 120) * 0.35f))[
            11..
        ];
        double[] numbers = [.. readings.Select(reading => reading.Pulse.Bpm).OfType<double>()];
        double coverage = (double)numbers.Length / readings.Count;
        double right = numbers.Average(number => Math.Abs(number - bpm) <= bpm / 10 ? 1.0 : 0);
        output.WriteLine($"coverage {coverage:P1}, within a tenth {right:P1}");
        Assert.InRange(coverage, 0.75, 1);
        Assert.InRange(right, 0.9, 1);

        double Count(double t)
        {
            int beat = beats.FindLastIndex(time => time <= t);
            return beat + ((t - beats[beat]) / (beats[beat + 1] - beats[beat]));
        }
    }

    [Fact]
    public void Reading_OnceStarted_AllocatesNothing()
    {
        var monitor = new TraceMonitor(Site.Face, "auto");
        var readings = new List<BedReading>(100);
        long before = 0;
        for (int frame = 0; frame < 900; frame++)
        {
            before = frame == 450 ? GC.GetAllocatedBytesForCurrentThread() : before;
            monitor.Push(frame / 30.0, Skin + (Skin * Beating(frame / 30.0, 77)), readings);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(77, readings[^1].Pulse.Bpm ?? 0, 1.0);
    }

    [Fact]
    public void Frames_TooFewToRuleOutAliasing_GiveNoNumber() =>
        Assert.All(Measure(40, t => Beating(t, 150), framesPerSecond: 4), reading => Assert.Null(reading.Pulse.Bpm));

    [Fact]
    public void Fingertip_WithNoGreen_IsReadFromRed()
    {
        List<BedReading> readings = Measure(20, t => new Rgb(Beating(t, 64).G, -1, -1), Site.Finger);
        Assert.All(readings.Skip(8), reading => Assert.Equal(64, reading.Pulse.Bpm ?? 0, 1.0));
    }

    [Fact]
    public void Trace_WithAGap_SaysNoCameraAndStartsAgain()
    {
        var monitor = new TraceMonitor(Site.Face, "auto");
        var readings = new List<BedReading>();
        foreach (double t in Enumerable.Range(0, 1200).Select(i => i / 30.0).Where(t => t is < 15 or > 20))
        {
            monitor.Push(t, Skin + (Skin * Beating(t, 72)), readings);
        }

        Assert.All(readings[15..20], reading => Assert.Equal(VitalStatus.NoCamera, reading.Pulse.Status));
        Assert.All(readings[20..26], reading => Assert.Equal(VitalStatus.Acquiring, reading.Pulse.Status));
        Assert.Equal(72, readings[^1].Pulse.Bpm ?? 0, 1.0);
    }

    [Fact]
    public void Noise_WithDriftFor24Hours_GivesANumberInUnderOneSecondIn10000()
    {
        const int Kinds = 6,
            Seconds = 24 * 3600 / Kinds;
        int numbers = 0;
        for (int kind = 0; kind < Kinds; kind++)
        {
            // White noise alone, then over a random walk of brightness, of colour, a smooth drift, in monochrome, and
            // on a fingertip.
            var normal = new Normal(new Random(kind));
            (double walk, double colourWalk, double push) = kind switch
            {
                0 => (0, 0, 0),
                2 => (1e-3, 3e-4, 0),
                3 => (3e-4, 2e-5, 5e-5),
                _ => (3e-4, 2e-5, 0.0),
            };
            double level = 0,
                speed = 0;
            Rgb tint = default;
            Site site = kind == 5 ? Site.Finger : Site.Face;
            List<BedReading> readings = Measure(Seconds, Drift, site, monochrome: kind == 4, seed: 100 + kind);
            numbers += readings.Count(reading => reading.Pulse.Bpm is not null);

            Rgb Drift(double t)
            {
                speed = (0.97 * speed) + (push * normal.Sample());
                level = (0.9995 * level) + speed + (walk * normal.Sample());
                tint =
                    (tint * 0.9995f)
                    + (
                        new Rgb((float)normal.Sample(), (float)normal.Sample(), (float)normal.Sample())
                        * (float)colourWalk
                    );
                return tint + (new Rgb(1, 1, 1) * (float)level);
            }
        }

        output.WriteLine($"{numbers} numbers in 24 h");
        Assert.True(numbers < 0.0001 * Kinds * Seconds, $"{numbers} numbers");
    }

    private static Rgb Beating(double t, double bpm) =>
        PulseColour * (0.003f * (float)Math.Sin(Math.Tau * bpm / 60 * t));

    /// <param name="change">The skin's relative change at a time, before the sensor's noise.</param>
    private static List<BedReading> Measure(
        int seconds,
        Func<double, Rgb> change,
        Site site = Site.Face,
        string method = "auto",
        double framesPerSecond = 30,
        bool monochrome = false,
        int seed = 1
    )
    {
        var monitor = new TraceMonitor(site, method);
        var noise = new Normal(0, 0.04, new Random(seed));
        var readings = new List<BedReading>();
        for (int i = 0; i < seconds * framesPerSecond; i++)
        {
            Rgb colour =
                Skin
                + (Skin * change(i / framesPerSecond))
                + new Rgb((float)noise.Sample(), (float)noise.Sample(), (float)noise.Sample());
            monitor.Push(i / framesPerSecond, monochrome ? new Rgb(colour.G, colour.G, colour.G) : colour, readings);
        }

        monitor.Finish(readings);
        return readings;
    }
}
