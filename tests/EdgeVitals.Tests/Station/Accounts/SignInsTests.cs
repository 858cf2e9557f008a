using EdgeVitals.Core;
using EdgeVitals.Station.Accounts;

namespace EdgeVitals.Tests.Station.Accounts;

public sealed class SignInsTests : IDisposable
{
    private const string Password = "crème brûlée 7";

    private readonly StoredBoard _station = new();
    private readonly AccountFile _file;
    private readonly SignIns _signIns;

    public SignInsTests()
    {
        _file = new AccountFile(_station.Settings);
        _signIns = new SignIns(_file, _station.Time);
    }

    [Fact]
    public async Task Guessing_IsSlowed_ButTheOwnerIsNotLockedOutForLong()
    {
        _file.Add("Zoë", () => Password);
        for (int i = 0; i < SignIns.FreeFailures; i++)
        {
            Assert.True(await TryAsync("Zoë", "guess") is { Session: null, IsTooSoon: false });
        }

        Assert.True(await TryAsync("ZOË ", Password) is { Session: null, IsTooSoon: true });
        _station.Time.Advance(TimeSpan.FromSeconds(SignIns.LongestWaitSeconds));
        Assert.Equal("Zoë", _signIns.UserOf((await TryAsync("zoë", Password)).Session));
        Assert.DoesNotContain("brûlée", File.ReadAllText(_file.Path), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Session_EndsWithItsShift_OrWithItsAccount()
    {
        _file.Add("Anna", () => Password);
        string? first = (await TryAsync("Anna", Password)).Session;
        _station.Time.Advance(SignIns.SessionLife);
        string? second = (await TryAsync("Anna", Password)).Session;
        Assert.Equal((null, "Anna"), (_signIns.UserOf(first), _signIns.UserOf(second)));

        _file.Remove("anna");
        Assert.Equal((null, false), (_signIns.UserOf(second), _signIns.HasAccounts));
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{"version":1,"accounts":[null]}""")]
    [InlineData("""{"version":2,"accounts":[]}""")]
    public void File_Damaged_LetsNobodyAct_AndIsNotOverwritten(string text)
    {
        File.WriteAllText(_file.Path, text);
        Assert.True(_signIns.HasAccounts);
        Assert.Contains(
            "is damaged",
            Assert.Throws<InputException>(() => _file.Remove("Anna")).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose()
    {
        _signIns.Dispose();
        _station.Dispose();
    }

    private Task<SignInResult> TryAsync(string name, string password) =>
        _signIns.SignInAsync(name, password, CancellationToken.None);
}
