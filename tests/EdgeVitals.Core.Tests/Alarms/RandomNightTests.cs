using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

/// <summary>
/// Whatever is seen and done, in whatever order, an admitted patient is shown to be well or is heard of.
/// </summary>
public class RandomNightTests
{
    /// <summary>Out of bed for all of the 15 minutes, and then awake in it for 10 more.</summary>
    private const int LongestSilence = 1500;

    private const int LongestAnswer = 900;

    private static readonly Observation[] Sights =
    [
        Seen.Well,
        Seen.Rates(null, 15),
        Seen.Stopped,
        Seen.Gasping,
        Seen.Glare,
        Seen.Hidden,
        Seen.PulseOnly,
        Seen.Moving,
        Seen.Black,
        Seen.Dark,
        Seen.Covered,
        Seen.Slow,
        Seen.Repeated,
        Seen.Lost,
        Seen.Nothing,
        Seen.Paused,
        Seen.Nothing with
        {
            IsFaceInBed = true,
        },
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void AdmittedPatient_IsShownWellOrHeardInTime(int seed)
    {
        var random = new Random(seed);
        int[] tested = new int[Clocks.Rows];
        for (int night = 0; night < 200; night++)
        {
            // Each night has few kinds of second, so that they can keep each other going for long.
            Observation[] sights = random.GetItems(Sights, random.Next(1, 5));
            sights = night % 4 == 0 ? [.. sights, Seen.Well, Seen.Stopped] : sights;
            int longestRun = random.GetItems([4, 20, 200], 1)[0];
            var bed = new WatchedBed().Admit().See(random.Next(40), Seen.Well);
            var clocks = new Clocks(bed, tested);
            while (bed.Now < 4000)
            {
                Act(random, bed, clocks, longestRun);
                Observation sight = random.GetItems(sights, 1)[0];
                Passage passage =
                    !sight.IsPaused && random.Next(8) == 0 ? random.GetItems(Enum.GetValues<Passage>(), 1)[0] : default;
                for (int left = random.Next(1, longestRun); left > 0; left--)
                {
                    bed.See(1, sight with { Passage = passage });
                    passage = default;
                    Assert.True(
                        clocks.Check() is null,
                        $"seed {seed}, night {night}, second {bed.Now}: {clocks.Broken}"
                    );
                }
            }
        }

        Assert.All(tested, count =>
            Assert.True(count > 0, $"a rule was never put to the test: {string.Join(' ', tested)}")
        );
    }

    private static void Act(Random random, WatchedBed bed, Clocks clocks, int longestRun)
    {
        if (random.Next(4) == 0)
        {
            bed.Acknowledge(random.GetItems(Enum.GetValues<AlarmName>(), 1)[0]);
        }

        if (random.Next(4000) < longestRun)
        {
            _ = random.Next(3) == 0 ? bed.Discharge().Admit() : bed.Restart();
            clocks.Restart();
        }
    }

    /// <summary>How long each thing has been seen and not heard of, counted apart from the rules.</summary>
    private sealed class Clocks(WatchedBed bed, int[] tested)
    {
        public const int Rows = 7;

        private readonly long[] _seconds = new long[Rows];
        private long _breathsInARow;
        private bool _hasBreathed;

        public string? Broken { get; private set; }

        public void Restart()
        {
            Array.Clear(_seconds);
            _hasBreathed = false;
        }

        public string? Check()
        {
            BedReading reading = bed.Reading;
            Observation seen = reading.Observation!.Value;
            bool hasBreathing = reading.Breathing.Bpm is not null;
            bool hasVital = hasBreathing || reading.Pulse.Bpm is not null;
            bool isInBed = reading.Presence != Presence.Empty;
            bool isStill = isInBed && seen.Activity == 0;
            _breathsInARow = hasBreathing ? _breathsInARow + 1 : 0;
            _hasBreathed =
                reading.Presence == Presence.InBed && seen.Passage == default && (_hasBreathed || _breathsInARow > 6);
            bool isHeard = bed.Standing.Any(IsHeard);
            bool isRed = bed.Standing.Any(standing =>
                standing.Alarm.Priority == AlarmPriority.High && IsHeard(standing)
            );
            (string What, bool Holds, int Within, bool IsKept)[] rows =
            [
                ("a stopped chest", _hasBreathed && seen.Chest == ChestSight.Still, 20, isRed),
                ("a still body with no vital", isStill && !hasVital, 60, isHeard),
                ("a covered lens", seen.View == View.Covered, 30, isHeard),
                ("a still body with no breathing", isStill && !hasBreathing, 120, isHeard),
                ("shaking", isInBed && seen.Activity > 0, 120, isHeard),
                ("an empty bed", !isInBed, 900, isHeard),
                ("no proof of breathing", _breathsInARow < 3, LongestSilence, isHeard),
            ];
            for (int row = 0; row < Rows; row++)
            {
                bool holds = rows[row].Holds && !seen.IsPaused;
                tested[row] += holds && rows[row].IsKept && _seconds[row] > rows[row].Within / 4 ? 1 : 0;
                _seconds[row] = holds && !rows[row].IsKept ? _seconds[row] + 1 : 0;
                Broken ??= _seconds[row] >= rows[row].Within ? $"{rows[row].What} went unheard" : null;
            }

            bool isNewRed =
                bed.Events is [.., { Alarm: { State: AlarmState.Active, Cause: AlarmCause.NoBreathing } } last]
                && last.T == bed.Now;
            return Broken ??=
                isNewRed && seen.Chest != ChestSight.Still ? "a chest that was not seen still is red" : null;
        }

        private bool IsHeard((long T, Alarm Alarm) standing) =>
            !standing.Alarm.IsAdvisory
            && (standing.Alarm.State == AlarmState.Active || bed.Now - standing.T <= LongestAnswer);
    }
}
