using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using MathNet.Numerics.Distributions;

namespace EdgeVitals.Core.Tests.Pulse.Published;

public class PublishedMethodTests
{
    private static readonly Rgb Skin = new(180, 130, 105);

    public static TheoryData<string> Methods => [.. PulseMethods.Names];

    [Theory]
    [MemberData(nameof(Methods))]
    public void DriftingNoise_GivesNoNumber(string method)
    {
        var noise = new Normal(0, 0.05, new Random(1));
        double drift = 0;
        Rgb Colour(double time) =>
            (Skin * (float)(1 + (drift += noise.Sample() / 500)))
            + new Rgb((float)noise.Sample(), (float)noise.Sample(), (float)noise.Sample());
        Assert.All(Run(new TraceMonitor(Site.Face, method), 90, Colour), reading => Assert.Null(reading.Pulse.Bpm));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void FlatOrBlackInput_GivesNoNumber(string method) =>
        Assert.All(Run(new TraceMonitor(Site.Face, method), 40, time => time < 20 ? Skin : default), reading =>
            Assert.True(reading.Pulse is { Bpm: null, Confidence: >= 0 and <= 1 }, $"{reading}")
        );

    [Fact]
    public void PulseWave_GivesTheTimeOfEachBeat()
    {
        var monitor = new TraceMonitor(Site.Face, "pulse-wave");
        Run(monitor, 12, time =>
            Skin * (new Rgb(1, 1, 1) - (new Rgb(0.43f, 1, 0.69f) * (float)(0.003 * Math.Cos(Math.Tau * (time - 0.5)))))
        );
        Assert.Equal(Enumerable.Range(0, 8).Select(beat => beat + 0.5), monitor.Describe().BeatSeconds, (a, b) =>
            Math.Abs(a - b) < 0.05
        );
    }

    private static List<BedReading> Run(TraceMonitor monitor, int seconds, Func<double, Rgb> colour)
    {
        var readings = new List<BedReading>();
        for (int i = 0; i <= 30 * seconds; i++)
        {
            monitor.Push(i / 30.0, colour(i / 30.0), readings);
        }

        return readings;
    }
}
