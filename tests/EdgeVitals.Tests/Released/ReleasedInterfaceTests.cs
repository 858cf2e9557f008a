using System.Text.RegularExpressions;
using EdgeVitals.Commands;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Released;

/// <summary>
/// What was written for any release is still accepted. Its schemas are checked by <see cref="Schemas"/>.
/// </summary>
public partial class ReleasedInterfaceTests
{
    public static TheoryData<string> Versions => [.. Repository.Releases];

    [Theory]
    [MemberData(nameof(Versions))]
    public void Calls_WithEveryReleasedCommandFlagAndChoice_StillParse(string version)
    {
        Assert.All(File.ReadAllLines(Path.Combine(Repository.Released(version), "calls.txt")), call =>
            Assert.Empty(CommandLine.Parse(call.Split(' ')).Errors)
        );
        Assert.NotEmpty(CommandLine.Parse(["measure", "in.mp4", "--site", "elbow"]).Errors);
    }

    [Theory]
    [InlineData("0.1.0", "edgevitals.yaml", "ward3-a")]
    [InlineData("0.1.0", "station.yaml", "ward3-desk")]
    [InlineData("0.2.0", "edgevitals.yaml", "ward3-a")]
    [InlineData("0.2.0", "station.yaml", "ward3-desk")]
    public void ExampleSettings_AsShippedAndWithEveryLineEnabled_StillLoad(string version, string name, string sensorId)
    {
        string example = File.ReadAllText(Path.Combine(Repository.Released(version), "config", name));
        Assert.Equal(Environment.MachineName, SensorSettingsLoader.Parse(example, []).SensorId);
        Assert.Equal(sensorId, SensorSettingsLoader.Parse(CommentedSetting().Replace(example, "$1"), []).SensorId);
    }

    [Theory]
    [InlineData("""{"id":"1","command":"acknowledge","alarm":"breathing_low"}""")]
    [InlineData("""{"id":2,"command":"spot_check","seconds":300}""")]
    [InlineData("""{"id":"3","command":"pause","seconds":14400}""")]
    [InlineData("""{"id":"4","command":"resume"}""")]
    [InlineData("""{"id":"5","command":"admit","patient":"4711"}""")]
    [InlineData("""{"id":"6","command":"discharge"}""")]
    [InlineData("""{"id":"7","command":"calibrate","seconds":30}""")]
    [InlineData("""{"id":"8","command":"calibrate","reset":true}""")]
    [InlineData("""{"id":"9","command":"acknowledge","alarm":"pulse_low","event":"e-41","by":"Anna"}""")]
    [InlineData("""{"id":"10","command":"set_limits","profile":"child","no_breathing_seconds":45}""")]
    [InlineData("""{"id":"11","command":"set_limits","limits":{"pulse_high":{"medium":"off","high":140}}}""")]
    [InlineData("""{"id":"12","command":"set_limits","reset":true}""")]
    [InlineData("""{"id":"13","command":"enrol","patient":"4711"}""")]
    [InlineData("""{"id":"14","command":"examine","seconds":300}""")]
    [InlineData("""{"id":"15","command":"forget","patient":"4711"}""")]
    public void MqttCommand_OfTheRelease_IsStillRead(string json)
    {
        Assert.True(Schemas.Allows("command", json));
        Assert.Null(CommandParser.Parse(System.Text.Encoding.UTF8.GetBytes(json)).Refusal);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Schemas_OfTheRelease_AllStillExist(string version)
    {
        string folder = Schemas.ReleasedFolder(version);
        Assert.All(Directory.GetFiles(folder, "*", SearchOption.AllDirectories), path =>
            Assert.True(File.Exists(Path.Combine(Schemas.Folder, Path.GetRelativePath(folder, path))), path)
        );
    }

    [GeneratedRegex(@"^( *)# (?= *(- )?[a-z_]+:( |$))", RegexOptions.Multiline)]
    private static partial Regex CommentedSetting();
}
