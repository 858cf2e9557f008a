using System.Diagnostics;

namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public class ClosedOutputTests
{
    [Fact]
    public async Task Measure_WhoseReaderHasGone_EndsThoughItsInputGoesOn()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using Process process = Process.Start(App.StartInfo("measure", "-", "--json", "--site", "skin"))!;
        using CancellationTokenRegistration kill = deadline.Token.Register(process.Kill);
        process.StandardOutput.Close();

        await Assert.ThrowsAsync<IOException>(async () =>
        {
            await process.StandardInput.WriteAsync("YUV4MPEG2 W64 H64 F10:1 Cmono\n");
            while (true)
            {
                await process.StandardInput.WriteAsync($"FRAME\n{new string('x', 64 * 64)}");
            }
        });
        await process.WaitForExitAsync();
        Assert.Equal((0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync()));
    }
}
