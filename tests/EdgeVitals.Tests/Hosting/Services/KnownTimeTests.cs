using EdgeVitals.Hosting.Services;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Hosting.Services;

public sealed class KnownTimeTests : IDisposable
{
    private readonly TempFolder _state = new();
    private readonly SimulatedClock _clock = new();

    [Fact]
    public async Task Clock_BackAt1970AfterARestart_IsBehind_AndTheKnownTimeRunsOn()
    {
        using (KnownTime before = Open())
        {
            await before.StopAsync(default);
        }

        _clock.WallStep = DateTimeOffset.UnixEpoch - SimulatedClock.Start;
        using KnownTime time = Open();
        _clock.Seconds = 100;
        Assert.Equal((true, SimulatedClock.Start.AddSeconds(100)), (time.IsClockBehind, time.Now));
        _clock.WallStep = TimeSpan.FromDays(3);
        Assert.Equal((false, _clock.GetUtcNow()), (time.IsClockBehind, time.Now));
    }

    [Fact]
    public void WrongDateInTheFuture_IsForgotten_OnceTheClockIsSetOrSynchronised()
    {
        _state.Write(KnownTime.FileName, "2099-01-01 00:00:00Z");
        using KnownTime byHand = Open(),
            byService = new(_state.Path, _clock, () => true);
        Assert.Equal((true, false), (byHand.IsClockBehind, byService.IsClockBehind));
        _clock.WallStep = TimeSpan.FromMinutes(1);
        Assert.Equal(_clock.GetUtcNow(), byHand.Now);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\0\0\0")]
    [InlineData("9999-12-31 23:59:59Z")]
    public void File_ThatIsDamaged_LeavesTheClockAlone(string text)
    {
        _state.Write(KnownTime.FileName, text);
        using KnownTime time = Open();
        Assert.Equal(_clock.GetUtcNow(), time.Now);
    }

    public void Dispose() => _state.Dispose();

    private KnownTime Open() => new(_state.Path, _clock, () => false);
}
