using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Beds;

/// <summary>What the pictures alone show, before anything is decided. Each trouble begins at 20 s.</summary>
public class EvidenceTests
{
    private const int Trouble = 20;
    private const int Stop = 28;

    private static readonly DrawnBed Stopping = new() { Chest = DrawnBed.Breathing(15, until: Stop) };

    public static TheoryData<string> Troubles { get; } =
    ["none", "dimmed", "motes", "beam", "zoom", "shake", "gaps", "heartbeat"];

    [Theory]
    [MemberData(nameof(Troubles))]
    public void Chest_ThatStops_IsAbsentThroughTroubleAndNeverSeenToMove(string trouble)
    {
        Observation[] seen = With(trouble, Stopping).Watch(Stop + 22)[(Stop + 6)..];

        Assert.DoesNotContain(seen, second => second.Chest == ChestSight.Moving || second.Passage == Passage.Left);
        Assert.InRange(
            seen.Count(second => second.Breathing.Kind == FindingKind.Absent),
            0.75 * seen.Length,
            seen.Length
        );
        Assert.All(seen[2..], second => Assert.Null(second.Breathing.Vital.Bpm));
    }

    [Theory]
    [MemberData(nameof(Troubles))]
    public void Chest_ThatBreathes_IsMeasuredThroughTroubleAndNeverAbsent(string trouble)
    {
        Observation[] seen = With(trouble, new DrawnBed()).Watch(45)[Trouble..];

        Assert.DoesNotContain(seen, second => second.Breathing.Kind == FindingKind.Absent);
        Assert.All(seen, second => Assert.Equal(15, second.Breathing.Vital.Bpm ?? 15, 2.0));
        Assert.InRange(seen.Count(second => second.Breathing.Kind == FindingKind.Measured), 20, seen.Length);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(300)]
    public void Cover_ThatComesOverTheChestFromInsideOrOutsideTheZone_HidesIt(double from)
    {
        double Left(double t) => Math.Max(70, from - 50 - (60 * Math.Max(0, t - Trouble)));
        var bed = new DrawnBed
        {
            Light = (t, x, y, level) =>
                x - Left(t) is > 0 and < 115 && y is > 35 and < 160 ? DrawnBed.Cloth(x - Left(t), y) : level,
        };

        Assert.All(bed.Watch(100)[(Trouble + 5)..], second => Assert.Equal(ChestSight.Hidden, second.Chest));
    }

    [Fact]
    public void Picture_ThatACodecRepeats_LeavesTheChestUnobservable() =>
        Assert.All(new DrawnBed { IsRepeated = t => t > Trouble }.Watch(35)[(Trouble + 5)..], second =>
            Assert.Equal((View.Repeated, ChestSight.Unclear), (second.View, second.Chest))
        );

    [Theory]
    [InlineData(90, 0, View.Covered)]
    [InlineData(0, 0.08, View.Dark)]
    [InlineData(0, 0.01, View.Black)]
    [InlineData(0, 0.4, View.Clear)]
    public void View_IsNamedForWhatIsLeftOfTheRoom(double glow, double gain, View view) =>
        Assert.Equal(
            view,
            new DrawnBed { Light = (t, _, _, level) => t > 3 ? glow + (gain * level) : level }
                .Watch(8)[^1]
                .View
        );

    [Fact]
    public void Frames_UnderFourASecond_AreSlowAndGiveNoRate() =>
        Assert.All(new DrawnBed { IsSent = t => Math.Round(10 * t) % 4 == 0 }.Watch(25), second =>
            Assert.Equal((View.Slow, null), (second.View, second.Breathing.Vital.Bpm))
        );

    [Fact]
    public void Gasps_AfterAStop_AreNamedAndGiveNoRate()
    {
        double[] gasps = [26, 31, 38, 43, 49];
        var bed = new DrawnBed
        {
            Chest = t =>
                DrawnBed.Breathing(15, Trouble)(t) + gasps.Sum(at => 2 * Math.Exp(-Math.Pow((t - at) / 0.35, 2))),
        };
        Observation[] seen = bed.Watch(52);

        Assert.InRange(seen.First(second => second.Chest == ChestSight.Gasping).Second, 39, 45);
        Assert.All(seen[32..], second => Assert.Null(second.Breathing.Vital.Bpm));
    }

    [Fact]
    public void Breaths_ThatFadeOverMinutes_AreHeldAgainstWhatTheyWere()
    {
        var bed = new DrawnBed
        {
            Chest = t => 2 * Math.Pow(0.05, Math.Clamp((t - 40) / 100, 0, 1)) * DrawnBed.Breathing(15)(t),
        };
        Assert.All(bed.Watch(150)[130..], second => Assert.Equal(FindingKind.Absent, second.Breathing.Kind));
    }

    [Fact]
    public void Chest_OutsideTheOutline_IsNotTheBeds()
    {
        var bed = new DrawnBed { Outline = [new(0, 0), new(0.2, 0), new(0.2, 1), new(0, 1)] };
        Assert.All(bed.Watch(30), second => Assert.Null(second.Breathing.Vital.Bpm));
    }

    private static DrawnBed With(string trouble, DrawnBed bed)
    {
        static double Since(double t) => Math.Max(0, t - Trouble);
        static double Swell(double t) => 1 - (0.002 * (1 - Math.Cos(2 * Since(t))));
        return trouble switch
        {
            "dimmed" => bed with { Light = (t, x, _, level) => t > Trouble ? level * (0.3 + (0.001 * x)) : level },
            "motes" => bed with
            {
                Light = (t, x, y, level) =>
                    level
                    + (
                        Math.Abs(x - (200 * (Since(t) % 2)) + 9) < 4 && Math.Abs(y - 60 - (23 * (int)(t / 2 % 4))) < 4
                            ? 70
                            : 0
                    ),
            },
            "beam" => bed with
            {
                Light = (t, x, _, level) =>
                    level * (1 + (0.5 * Math.Clamp((30 - Math.Abs(x + 50 - (150 * (Since(t) % 12)))) / 10, 0, 1))),
            },
            "zoom" => bed with { Camera = (t, x, y) => (128 + ((x - 128) * Swell(t)), 96 + ((y - 96) * Swell(t))) },
            "shake" => bed with
            {
                Camera = (t, x, y) => (x + (0.4 * Math.Sin(2.3 * Since(t))), y + (0.3 * Math.Sin(2.3 * Since(t)))),
            },
            "gaps" => bed with { IsSent = t => t < Trouble || t % 12 > 2 },
            "heartbeat" => bed with { Chest = t => bed.Chest(t) + (0.1 * Math.Sin(7.5 * t)) },
            _ => bed,
        };
    }
}
