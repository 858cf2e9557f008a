using System.Text.RegularExpressions;
using EdgeVitals.Commands;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Released;

/// <summary>
/// What was written for version 0.1.0 is still accepted. Its schemas are checked by <see cref="Schemas"/>.
/// </summary>
public partial class ReleasedInterfaceTests
{
    [Fact]
    public void Calls_WithEveryReleasedCommandFlagAndChoice_StillParse()
    {
        Assert.All(File.ReadAllLines(Path.Combine(Repository.Released, "calls.txt")), call =>
            Assert.Empty(CommandLine.Parse(call.Split(' ')).Errors)
        );
        Assert.NotEmpty(CommandLine.Parse(["measure", "in.mp4", "--site", "elbow"]).Errors);
    }

    [Theory]
    [InlineData("edgevitals.yaml", "ward3-a")]
    [InlineData("station.yaml", "ward3-desk")]
    public void ExampleSettings_AsShippedAndWithEveryLineEnabled_StillLoad(string name, string sensorId)
    {
        string example = File.ReadAllText(Path.Combine(Repository.Released, "config", name));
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
    public void MqttCommand_OfTheRelease_IsStillRead(string json)
    {
        Assert.True(Schemas.Allows("command", json));
        Assert.Null(CommandParser.Parse(System.Text.Encoding.UTF8.GetBytes(json)).Refusal);
    }

    [Fact]
    public void Schemas_OfTheRelease_AllStillExist() =>
        Assert.All(Directory.GetFiles(Schemas.ReleasedFolder), path =>
            Assert.True(File.Exists(Path.Combine(Schemas.Folder, Path.GetFileName(path))), path)
        );

    [GeneratedRegex(@"^( *)# (?= *(- )?[a-z_]+:( |$))", RegexOptions.Multiline)]
    private static partial Regex CommentedSetting();
}
