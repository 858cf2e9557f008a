using EdgeVitals.Core.Oximetry;
using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Devices.Recordings.References;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Oximeters;

public class OximeterTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(42, 98, 0)]
    [InlineData(72, 94, -0.02)]
    [InlineData(190, 85, 0.02)]
    public void Finger_OnAChipWhoseClockIsOff_GivesItsRateAndSaturation(double bpm, double spo2, double clockError)
    {
        using var bench = new ClipBench(clock =>
            new(clock, SimulatedFinger.Pulsing(_ => bpm, spo2)) { ClockError = clockError }
        );
        Assert.Equal(OximeterStatus.Acquiring, bench.Run(20)[0].Status);
        Assert.All(bench.Run(10), reading =>
        {
            Assert.Equal(bpm, reading.Bpm!.Value, 0.7);
            Assert.Equal(spo2, reading.Spo2!.Value, 1.0);
        });
        Assert.Equal(100 * (1 + clockError), bench.State.SampleHz!.Value, 0.15);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(5)]
    public void Finger_FarThickerOrThinnerThanUsual_IsBroughtIntoRangeByTheLedCurrent(double light)
    {
        Func<double, (double Red, double Infrared)> usual = SimulatedFinger.Pulsing(_ => 72);
        using var bench = new ClipBench(time =>
            usual(time) is var counts ? (counts.Red * light, counts.Infrared * light) : default
        );
        OximeterReading reading = bench.Run(20)[^1];
        byte[] current = new byte[1];
        bench.Chip.WriteRead([(byte)Register.SecondLedCurrent], current);

        Assert.Equal(72, reading.Bpm!.Value, 1.0);
        Assert.Equal(97, reading.Spo2!.Value, 1.0);
        Assert.InRange(115_000 * light * current[0] / Max30102.UsualCurrent, 45_000, 245_000);
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, 94.0)]
    public void SwappedLeds_GiveNoSaturationUntilTheSettingSaysSo(bool swapLeds, double? spo2)
    {
        using var bench = new ClipBench(
            clock => new(clock, SimulatedFinger.Pulsing(_ => 72, 94)) { SwappedLeds = true },
            swapLeds
        );
        OximeterReading reading = bench.Run(15)[^1];
        Assert.Equal(
            (OximeterStatus.Ok, spo2),
            (reading.Status, reading.Spo2 is { } found ? Math.Round(found) : (double?)null)
        );
    }

    [Fact]
    public void Finger_TakenOutAndAnotherPutIn_LeavesNothingOfTheFirst()
    {
        using var bench = new ClipBench(
            SimulatedFinger.Pulsing(time =>
                time < 15.5 ? 60
                : time < 18.5 ? null
                : 110
            )
        );
        OximeterReading[] readings = bench.Run(32);
        Assert.All(readings[15..18], reading =>
            Assert.Equal(new OximeterReading(null, null, OximeterStatus.NoFinger), reading)
        );
        Assert.All(readings[18..], reading => Assert.Equal(110, reading.Bpm ?? 110, 2.0));
        Assert.NotNull(readings[^1].Bpm);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void Pulse_ThatStopsInTheClip_LosesItsNumberWithinAWindow(double noise)
    {
        var random = new Random(1);
        Func<double, (double Red, double Infrared)> finger = SimulatedFinger.Pulsing(_ => 72);
        using var bench = new ClipBench(time =>
        {
            (double red, double infrared) = finger(Math.Min(time, 30));
            return (red, infrared + (noise * random.NextDouble()));
        });
        OximeterReading[] readings = bench.Run(60);
        Assert.NotNull(readings[29].Bpm);
        Assert.All(readings[38..], reading => Assert.Null(reading.Bpm));
    }

    [Fact]
    public void Pulse_ThatLeaps_IsCountedThroughTheLeap()
    {
        using var bench = new ClipBench(SimulatedFinger.Pulsing(time => time < 30 ? 110 : 80));
        OximeterReading[] readings = bench.Run(50);
        Assert.All(readings[20..], reading => Assert.InRange(reading.Bpm ?? 0, 78, 112));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void Object_WithNoPulse_GivesNoNumber(double noise)
    {
        var random = new Random(1);
        using var bench = new ClipBench(time =>
            (80_000 + (noise * random.NextDouble()), 110_000 + (noise * (random.NextDouble() + (time / 50))))
        );
        Assert.All(bench.Run(120), reading => Assert.Equal((null, null), (reading.Bpm, reading.Spo2)));
    }

    [Fact]
    public void Chip_AbsentThenUnplugged_IsRetriedAndNeverLeavesAnOldNumber()
    {
        using var bench = new ClipBench(clock =>
            new(clock, SimulatedFinger.Pulsing(_ => 72)) { Unplugged = time => time is < 5 or (> 25.5 and < 30) }
        );
        Assert.All(bench.Run(4), reading => Assert.Equal(OximeterStatus.NoDevice, reading.Status));
        Assert.Contains("nothing answers", bench.State.Problem, StringComparison.Ordinal);
        Assert.NotNull(bench.Run(21)[^1].Bpm);
        Assert.All(bench.Run(4), reading =>
            Assert.Equal(new OximeterReading(null, null, OximeterStatus.NoDevice), reading)
        );
        Assert.NotNull(bench.Run(16)[^1].Bpm);
        Assert.Null(bench.State.Problem);
    }

    [Fact]
    public void Chip_ResetByADipInItsSupply_IsStartedAgain()
    {
        using var bench = new ClipBench(SimulatedFinger.Pulsing(_ => 72));
        bench.Run(15);
        bench.Chip.LosePower();
        OximeterReading[] readings = bench.Run(18);
        Assert.Equal((OximeterStatus.NoDevice, OximeterStatus.Ok), (readings[1].Status, readings[^1].Status));
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(30)]
    public void Host_ThatStalls_CountsTheOverflowsAndKeepsTheRateRight(double stallSeconds)
    {
        using var bench = new ClipBench(SimulatedFinger.Pulsing(_ => 120));
        bench.Run(15);
        for (int stall = 0; stall < 5; stall++)
        {
            bench.Now += stallSeconds;
            Assert.Equal(stallSeconds > Oximeter.StaleSeconds, bench.State.Reading.Status == OximeterStatus.NoDevice);
            Assert.All(bench.Run(3), reading => Assert.Equal(120, reading.Bpm ?? 120, 2.0));
        }

        Assert.Equal(120, bench.Run(12)[^1].Bpm!.Value, 0.5);
        Assert.Equal(5, bench.State.Overflows);
    }

    [Theory]
    [InlineData(0x15, false, 72.0, true, "pulse 72 bpm, SpO2 97% (uncalibrated)")]
    [InlineData(0x15, false, null, true, "put a finger in")]
    [InlineData(0x15, true, 72.0, false, "swap_leds")]
    [InlineData(0x15, false, 0.0, false, "no steady pulse")]
    [InlineData(0x11, false, 72.0, false, "part id 0x11, not the MAX30102's 0x15")]
    public void Probe_SaysWhatItSawOrWhatToDo(byte partId, bool swapped, double? bpm, bool passes, string words)
    {
        using var bench = new ClipBench(clock =>
            new(clock, SimulatedFinger.Pulsing(_ => bpm)) { PartId = partId, SwappedLeds = swapped }
        );
        OximeterVerdict verdict = OximeterProbe.Check(bench.Oximeter, bench.Wait);
        Assert.Contains(words, verdict.Message, StringComparison.Ordinal);
        Assert.Equal((passes, false), (verdict.Passed, bench.Chip.IsSampling));
    }

    [Fact]
    public void Reader_OnItsOwnThread_StartsTheChipAndTurnsItOffAgain()
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        using var chip = new SimulatedMax30102(() => clock.Elapsed.TotalSeconds, _ => SimulatedFinger.None);
        using (var reader = new OximeterReader(new Oximeter(() => chip), TimeProvider.System))
        {
            Assert.True(Soon(() => reader.Latest.Status == OximeterStatus.NoFinger));
        }

        Assert.True(Soon(() => !chip.IsSampling));

        static bool Soon(Func<bool> holds) => SpinWait.SpinUntil(holds, TimeSpan.FromMinutes(1));
    }

    [Fact]
    public void BeatCounter_WithAPauseEveryFewBeats_GivesTheBeatsInAMinuteNotTheCommonestRate()
    {
        // Five beats of 0.8 s and one of 1.2 s.
        Func<double, (double Red, double Infrared)> finger = SimulatedFinger.Pulsing(time => time % 5.2 < 4 ? 75 : 50);
        var counter = new BeatCounter();
        for (double time = 0; time < 30; time += 0.01)
        {
            counter.Push(time, finger(time).Infrared);
        }

        Assert.Equal(6 * 60 / 5.2, counter.Rate(roughBpm: 75)!.Value, 1.5);
    }

    /// <summary>
    /// Pooled: the third patient's rate swings by 20 bpm within 20 s, so there the length of any monitor's average
    /// shows.
    /// </summary>
    [RecordingFact]
    public void ContactPpgs_ReplayedThroughTheChip_AreWithin3OfTheBedsideMonitor()
    {
        double[] errors = [.. new[] { "icu-01", "icu-21", "icu-45" }.SelectMany(Replay)];
        Assert.InRange(errors.Length, 600, 720);
        Assert.InRange(Within3(errors), 0.9, 1);
    }

    private static double Within3(double[] errors) =>
        (double)errors.Count(error => Math.Abs(error) <= 3) / errors.Length;

    /// <summary>
    /// The monitor's number is itself an average of the last seconds, so the two are compared as they would stand side
    /// by side.
    /// </summary>
    private double[] Replay(string name)
    {
        double[] ppg =
        [
            .. File.ReadLines(Repository.Recording($"contact/{name}.csv"))
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[1], null)),
        ];
        Reference monitor = ReferenceReader.Open(Repository.Recording($"contact/{name}.ref.csv")).References[0];
        using var bench = new ClipBench(clock => new(clock, SimulatedFinger.Replaying(ppg, 125)) { ClockError = 0.01 });
        double[] errors =
        [
            .. bench.Run(239).Select((reading, i) => reading.Bpm - monitor.RateAt(i + 1)).OfType<double>(),
        ];
        output.WriteLine($"{name}: {errors.Length} numbers, {Within3(errors):P1} within 3 bpm");
        return errors;
    }
}
