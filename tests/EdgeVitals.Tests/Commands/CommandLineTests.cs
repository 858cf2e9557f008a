namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public class CommandLineTests
{
    [Fact]
    public async Task Command_Unknown_IsRefusedInOneLine() =>
        (await App.RunAsync("frobnicate")).AssertRefused("frobnicate");

    [Fact]
    public async Task Help_Always_SaysThatThisIsNoMedicalDevice() =>
        Assert.Contains(
            "Not a certified medical device",
            (await App.RunAsync("--help")).Output,
            StringComparison.Ordinal
        );
}
