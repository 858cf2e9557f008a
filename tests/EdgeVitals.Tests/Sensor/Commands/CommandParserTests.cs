using System.Text;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Sensor.Commands;

public class CommandParserTests
{
    private static readonly string[] Valid =
    [
        """{"id":"7","command":"acknowledge","alarm":"pulse_high"}""",
        """{"command":"spot_check","id":8}""",
        """{"id":"9","command":"pause","seconds":600}""",
        """{"id":"10","command":"admit","patient":"Patient/é 1"}""",
        """{"id":"11","command":"calibrate","reset":true}""",
    ];

    [Theory]
    [InlineData("""{"id":"1","command":"set_limits","profile":"child","no_breathing_secs":15}""", "does not know")]
    [InlineData("""{"id":"1","command":"set_limits","profile":"child","limit":{}}""", "does not know")]
    [InlineData("""{"id":"1","command":"resume","expires":"soon"}""", "expires must be a time")]
    public void Parse_AMisspeltLimitOrEndTime_IsRefusedWhole(string json, string cause) =>
        Assert.Contains(
            cause,
            CommandParser.Parse(Encoding.UTF8.GetBytes(json)).Refusal?.Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void Command_ThatTheSchemaAllows_IsRead()
    {
        Assert.All(Valid, json => Assert.True(Schemas.Allows("command", json)));
        Assert.Equal(
            new CommandPayload("8", CommandName.SpotCheck) { Seconds = 30 },
            Parse("\uFEFF" + Valid[1]).Command
        );
        Assert.Equal(["7", "8", "9", "10", "11"], Valid.Select(json => Parse(json).Command?.Id));
    }

    [Theory]
    [InlineData("", null, "valid JSON")]
    [InlineData("[1]", null, "with an id")]
    [InlineData("""{"command":"resume"}""", null, "with an id")]
    [InlineData("""{"id":"7","command":""", "7", "valid JSON")]
    [InlineData("""{"id":"7","command":"resume","command":"discharge"}""", "7", "each key once")]
    [InlineData("""{"id":"7","command":"reboot"}""", "7", "command must be one of acknowledge")]
    [InlineData("""{"id":"7","command":"acknowledge"}""", "7", "alarm must be one of")]
    [InlineData("""{"id":"7","command":"pause","minutes":5}""", "7", "seconds must be")]
    [InlineData("""{"id":"7","command":"pause","seconds":1e999}""", "7", "from 1 to 14400")]
    [InlineData("""{"id":"7","command":"admit","patient":"\ud800"}""", "7", "valid JSON")]
    [InlineData("""{"id":"7","command":"admit","patient":" "}""", "7", "patient must be")]
    public void Command_Malformed_IsRefusedWithItsIdAndTheCause(string json, string? id, string cause)
    {
        ReplyPayload refusal = Parse(json).Refusal!;
        Assert.Equal((id, false), (refusal.Id, refusal.Ok));
        Assert.Contains(cause, refusal.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Command_OneByteOverTheLimit_IsRefused()
    {
        Assert.NotNull(Parse(Valid[0].PadRight(4096)).Command);
        Assert.Equal(
            ReplyPayload.Refusal("7", "a command may have at most 4096 bytes"),
            Parse(Valid[0].PadRight(4097)).Refusal
        );
    }

    [Fact]
    public void Bytes_MutatedAtRandom_GiveACommandOrAReplyThatCanBeSent()
    {
        var random = new Random(3);
        for (int run = 0; run < 5000; run++)
        {
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(Valid[run % Valid.Length])];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count - 2);
                bytes.RemoveRange(at, random.Next(3));
                bytes.Insert(at, random.Next(2) == 0 ? (byte)random.Next(256) : "{}[]\":,\\u0-e"u8[random.Next(12)]);
            }

            (CommandPayload? command, ReplyPayload? refusal) = CommandParser.Parse(bytes.ToArray());
            Assert.True(command is null != refusal is null);
            Assert.InRange(Json.Serialize(refusal ?? new ReplyPayload(command!.Id, Ok: true)).Length, 10, 600);
        }
    }

    private static (CommandPayload? Command, ReplyPayload? Refusal) Parse(string json) =>
        CommandParser.Parse(Encoding.UTF8.GetBytes(json));
}
