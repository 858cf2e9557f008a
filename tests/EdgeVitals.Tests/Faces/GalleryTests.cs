using System.Runtime.InteropServices;
using EdgeVitals.Core;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.Time.Testing;
using static EdgeVitals.Tests.Faces.FaceKit;

namespace EdgeVitals.Tests.Faces;

public sealed class GalleryTests : IDisposable
{
    private const string Patient = "Patient/é '4711'";

    private readonly TempFolder _state = new();
    private readonly FakeTimeProvider _time = new(SimulatedClock.Start.AddYears(-1));
    private readonly Gallery _gallery;

    public GalleryTests() => _gallery = new Gallery(new Settings { StateDir = _state.Path }, _time);

    [Fact]
    public void Examination_OfAKnownFace_IsFiled_AndGetsTheEarlierOnesNewestFirst()
    {
        _gallery.Enrol(Patient, [Print(0, 0.1f), Print(0, -0.1f)]);
        Assert.Empty(Examine(Print(0), pulse: 61).Earlier);
        Assert.Null(Examine(Print(1), pulse: 99).Patient);
        Examine(Print(0), pulse: 62);
        _gallery.Enrol(Patient, [Print(0, 0.1f)]);

        ExaminationPayload third = Examine(Print(0, 0.3f), pulse: 63);

        Assert.Equal((Patient, 0.2), (third.Patient, third.Distance));
        Assert.Equal([62, 61], third.Earlier.Select(record => record.Pulse!.Bpm));
        Assert.True(Schemas.Allows("examination", Json.Serialize(third with { Input = "a.mp4" })));
    }

    [Fact]
    public void Enrolment_ThatCouldLeadToAWrongName_IsRefusedWithoutNamingAnyone()
    {
        _gallery.Enrol(Patient, [Print(0)]);
        AssertRefused("already enrolled under another reference", "other", Print(0, 0.3f));
        AssertRefused("forget it first", Patient, Print(1));
        AssertRefused("one person", "other", Print(1), Print(2));
        Assert.Equal((Patient, null), (Examine(Print(0)).Patient, Examine(Print(1)).Patient));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Gallery_AtItsLimits_RefusesOneMorePatient_AndDropsTheOldestExamination()
    {
        Enumerable.Range(0, Gallery.MaxPatients).ToList().ForEach(i => _gallery.Enrol($"{i}", [Print(i)]));
        AssertRefused("500 patients", "one more", Print(500));
        ExaminationPayload last = Enumerable.Range(0, 102).Select(i => Examine(Print(499), pulse: i)).ToList()[^1];
        Assert.Equal(("499", 100, 1), (last.Patient, last.Earlier.Count, last.Earlier[^1].Pulse!.Bpm));
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Forget_WithoutModelsOrDaemon_LeavesNoTraceOnTheDisk()
    {
        _time.SetUtcNow(DateTimeOffset.UtcNow);
        _gallery.Enrol(Patient, [Print(0, 0.123f)]);
        _gallery.Enrol("other", [Print(1)]);
        Examine(Print(0), pulse: 61.7);
        byte[][] traces = ["4711"u8.ToArray(), "61.7"u8.ToArray(), [.. MemoryMarshal.AsBytes<float>([0, 0.123f])]];
        Assert.All(traces, trace => Assert.True(IsOnDisk(trace)));
        string[] forget = ["forget", Patient, "--config", "/dev/null", "--set", $"state_dir={_state.Path}"];

        Assert.Equal(0, (await App.RunAsync(forget)).ExitCode);

        Assert.All(traces, trace => Assert.False(IsOnDisk(trace)));
        Assert.Equal((null, "other"), (Examine(Print(0)).Patient, Examine(Print(1)).Patient));
        (await App.RunAsync(forget)).AssertRefused("nobody is enrolled under that reference");
    }

    [Fact]
    public void Entry_AfterItsDays_IsErased_HoweverOftenItWasExamined()
    {
        _gallery.Enrol(Patient, [Print(0)]);
        _time.Advance(TimeSpan.FromDays(29.9));
        Assert.Equal(Patient, Examine(Print(0)).Patient);
        _time.Advance(TimeSpan.FromDays(0.1));
        Assert.Null(Examine(Print(0)).Patient);
        Assert.False(IsOnDisk("4711"u8.ToArray()));
    }

    [Fact]
    public async Task Daemon_EvenWithFacesOff_ErasesWhatHasExpired()
    {
        _gallery.Enrol(Patient, [Print(0)]);
        long written = File.GetLastWriteTimeUtc(_gallery.Path).Ticks;
        await using (SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), _state, []))
        {
            await daemon.RunToAsync(1);
            await Wait.UntilAsync(() => File.GetLastWriteTimeUtc(_gallery.Path).Ticks != written, "the erasure");
        }

        Assert.False(IsOnDisk("4711"u8.ToArray()));
    }

    [Fact]
    public void File_IsMadeOnlyByAnEnrolment_IsPrivate_AndIsKeptWhenDamaged()
    {
        Assert.False(_gallery.Forget(Patient));
        Assert.Equal(NoNameReason.Unknown, Examine(Print(0)).Reason);
        Assert.Empty(Directory.GetFiles(_state.Path));
        _gallery.Enrol(Patient, [Print(0)]);
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(_gallery.Path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)
        );

        File.WriteAllText(_gallery.Path, new string('x', 5000));
        Assert.Contains(
            "faces.db",
            Assert.Throws<IOException>(() => _gallery.Forget(Patient)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(5000, new FileInfo(_gallery.Path).Length);
    }

    public void Dispose() => _state.Dispose();

    private ExaminationPayload Examine(FacePrint print, double pulse = 60) =>
        _gallery.NameAndFile(
            [new ExaminationRecord { Time = _time.GetUtcNow(), Pulse = new RateAverage(pulse, 1) }],
            enrolled => [Recognition.OfPicture(print, enrolled)]
        )[0];

    private void AssertRefused(string cause, string patient, params FacePrint[] prints)
    {
        string message = Assert.Throws<InputException>(() => _gallery.Enrol(patient, prints)).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("4711", message, StringComparison.Ordinal);
    }

    private bool IsOnDisk(byte[] trace) =>
        Directory.GetFiles(_state.Path, "faces*").Any(file => File.ReadAllBytes(file).AsSpan().IndexOf(trace) >= 0);
}
