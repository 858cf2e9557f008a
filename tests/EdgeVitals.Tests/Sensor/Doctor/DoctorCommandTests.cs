using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace EdgeVitals.Tests.Sensor.Doctor;

/// <summary>
/// The CPU, the clock and the frame rate depend on the machine, so these tests ask only that they are reported.
/// </summary>
[Trait("Category", "Process")]
public class DoctorCommandTests
{
    [Fact]
    public async Task Doctor_OnASimulatedPatient_ReportsEveryCheck()
    {
        AppResult result = await App.RunAsync(
            "doctor",
            "--set",
            "camera.source=simulated",
            "--set",
            "oximeter.bus=1",
            "--seconds",
            "5"
        );
        Assert.Equal(
            [
                "settings",
                "camera",
                "locks",
                "face",
                "light",
                "flicker",
                "pulse",
                "falls",
                "cpu",
                "temperature",
                "oximeter",
                "broker",
                "clock",
            ],
            result.OutputLines[..^1].Select(line => line[5..17].Trim())
        );
        Assert.Matches(@"ok +face +main: \d+ pixels wide", result.Output);
        Assert.Matches("ok +light", result.Output);
        Assert.Matches(@"simulated: 640x480 at \d", result.Output);
        Assert.Equal(result.Output.Contains("FAIL", StringComparison.Ordinal) ? 1 : 0, result.ExitCode);
    }

    [Fact]
    public async Task Doctor_WithoutCameraOrBroker_SaysWhatToDoAndFails()
    {
        // Bound but not listening: the port is ours, and refuses.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        AppResult result = await App.RunAsync(
            "doctor",
            "--set",
            "camera.source=/dev/v4l/by-id/absent",
            "--set",
            $"mqtt.url=mqtt://{closed.LocalEndPoint}"
        );
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("FAIL +camera .*plugged in", result.Output);
        Assert.Matches("FAIL +broker .*cannot connect", result.Output);
    }

    [Fact]
    public async Task Doctor_OnAWrongSetting_IsRefusedInOneLine() =>
        (await App.RunAsync("doctor", "--set", "camera.source=rpicam", "--set", "camera.width=800")).AssertRefused(
            "multiple of 128"
        );

    [Fact]
    public async Task CameraProgram_WhenWeAreKilled_DiesToo()
    {
        // The program never writes, so no broken pipe can end it.
        using var folder = new TempFolder();
        string idFile = folder.PathOf("id"),
            script = folder.Write("camera.sh", "echo $$ >\"$1.new\"; mv \"$1.new\" \"$1\"; exec sleep 120");
        string settings = folder.Write(
            "a.yaml",
            $"camera: {{ source: command, command: [sh, '{script}', '{idFile}'] }}"
        );
        using Process doctor = Process.Start(App.StartInfo("doctor", "--config", settings))!;
        Assert.True(SpinWait.SpinUntil(() => File.Exists(idFile), TimeSpan.FromSeconds(90)));
        string id = (await File.ReadAllTextAsync(idFile)).Trim();
        Assert.True(IsAlive(id));
        doctor.Kill();
        Assert.True(SpinWait.SpinUntil(() => !IsAlive(id), TimeSpan.FromSeconds(30)));
    }

    private static bool IsAlive(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/status").Contains("zombie", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
