using System.Diagnostics;

namespace EdgeVitals.Tests;

[Trait("Category", "Process")]
public class BuildScriptTests
{
    /// <summary>
    /// The scripts run in a copy, with a dotnet that fails at one step as the real one does: on standard output.
    /// </summary>
    [Theory]
    [InlineData("build", "publish")]
    [InlineData("package", "msbuild")]
    [InlineData("package", "publish")]
    public async Task Step_ThatFails_IsReportedOnStandardError(string command, string step)
    {
        using var copy = new TempFolder();
        Directory.CreateDirectory(copy.PathOf("scripts"));
        foreach (string script in new[] { "build.sh", "scripts/common.sh", "scripts/package.sh" })
        {
            File.Copy(Path.Combine(Repository.Root, script), copy.PathOf(script));
        }

        StandIn(copy, "dotnet", $"[ $1 != {step} ] || {{ echo 'error NU1301: no feed'; exit 1; }}");
        StandIn(copy, "dpkg-query", "echo 'installed '");
        ProcessStartInfo start = App.StartInfo(command);
        start.FileName = copy.PathOf("build.sh");
        start.Environment["PATH"] = $"{copy.Path}:{start.Environment["PATH"]}";

        AppResult result = await App.RunAsync(start);

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains("error NU1301: no feed", result.Errors, StringComparison.Ordinal);
        Assert.Contains("ended with status 1", result.Errors, StringComparison.Ordinal);
    }

    private static void StandIn(TempFolder folder, string name, string script)
    {
        string path = folder.Write(name, $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }
}
