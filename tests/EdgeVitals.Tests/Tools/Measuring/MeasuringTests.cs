using System.Text;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tests.Tools.Measuring;

public class MeasuringTests
{
    [Fact]
    public void SavedReadings_CutInTheirLastLine_AreReadUpToThere()
    {
        using SavedReadings saved = Open(Encoding.Unicode.GetBytes(Samples.Readings(3, t => 70 + t)[..^9]));
        Assert.Equal([71, 72], saved.Read().Select(reading => reading.Pulse.Bpm));
        Assert.Contains("line 3", saved.Warning, StringComparison.Ordinal);
    }

    [Fact]
    public void SavedReadings_Damaged_HavePossibleValuesOrAreRefused() =>
        Damage.Try([Samples.Readings(3, _ => 70), "null\n{}\n"], bytes =>
        {
            using SavedReadings saved = Open(bytes);
            Assert.All((ReadingPayload[])[.. saved.Read()], reading =>
                Assert.True(reading is { T: >= 0, Bed: not null, Pulse.Bpm: null or (>= 0 and <= 1000) })
            );
        });

    [Fact]
    public void Summary_OfNumbersAndSilences_GivesTheMedianAndTheReasons()
    {
        var summary = new RateSummary();
        foreach (double? bpm in new double?[] { null, 90, 60, null, 61, 62 })
        {
            summary.Add(bpm, "motion");
        }

        Assert.Equal("median 61.5 bpm, from 60.0 to 90.0; a number in 4 of 6 s (motion 2 s)", summary.Describe("bpm"));
    }

    [Fact]
    public void ProgressBar_OnATerminal_IsDrawnAndThenErased()
    {
        using var terminal = new StringWriter();
        using (var bar = new ProgressBar(terminal))
        {
            bar.Show(0.5, 12);
        }

        Assert.Equal("\r\e[K[###############               ]  50%  12 s\r\e[K", terminal.ToString());
    }

    private static SavedReadings Open(byte[] bytes) => new(new TextLines(new MemoryStream(bytes), "readings"));
}
