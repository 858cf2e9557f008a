using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings;

namespace EdgeVitals.Devices.Tests.Recordings;

public class SampleLogTests
{
    private const string Clean = "t,r,g,b\n0.0,180.5,130.25,105\n0.04,181.5,131.25,106\n0.08,182.5,132.25,107\n";

    private static readonly LoggedSample[] Expected =
    [
        new(0, 180.5, 130.25, 105, 0),
        new(0.04, 181.5, 131.25, 106, 0),
        new(0.08, 182.5, 132.25, 107, 0),
    ];

    public static TheoryData<string> SameTable =>
        [
            Clean.Replace("\n", "\r\n"),
            Clean.Replace("\n", "\r"),
            Clean.TrimEnd(),
            Clean.ToUpperInvariant(),
            Clean.Replace(',', '\t'),
            Clean.Replace(',', '|'),
            Clean.Replace(",", "   "),
            Clean.Replace(",", ", "),
            Clean.Replace(',', ';').Replace('.', ','),
            Clean.Replace(',', ' ').Replace('.', ','),
            Clean.Replace("\n", ",\n\n,,,,\n"),
            $"sep=;\n{Clean.Replace(',', ';')}",
            $"Bed 12, \"night\n\nTime,10:00\n{Clean}",
            $"```csv\n{Clean}```\n",
            $"# {Clean}",
            "\"t\",\"r\",\"g\",\"b\"\n\"0,0\",\"180,5\",\"130,25\",\"105\"\n"
                + "\"0,04\",\"181,5\",\"131,25\",\"106\"\n\"0,08\",\"182,5\",\"132,25\",\"107\"\n",
            "Blue,note,Green,Red,Time (ms)\n105,a,130.25,180.5,5000\n"
                + "106,,131.25,181.5,5040\n107,\"b,c\",132.25,182.5,5080\n",
            "t,r,g,b\nms,,,\n0,180.5,130.25,105\nt,r,g,b\n40,181.5,131.25,106\n80,182.5,132.25,107\n",
            "timestamp,r,g,b\n1741255200000,180.5,130.25,105\n"
                + "1741255200040,181.5,131.25,106\n1741255200080,1.825E+02,132.25,107\n",
            "time,r,g,b\n2025-03-06T23:59:59.96Z,180.5,130.25,105\n"
                + "2025-03-07T00:00:00Z,181.5,131.25,106\n2025-03-07T01:00:00.04+01:00,182.5,132.25,107\n",
        ];

    [Theory]
    [MemberData(nameof(SameTable))]
    public void Samples_HoweverTheTableIsSaved_AreTheSame(string text) =>
        Assert.Equal(Expected, Read(Encoding.UTF8.GetBytes(text)).Samples);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Samples_InAnyEncoding_AreTheSame(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"Messung für Bett 12\n{Clean}")];
        Assert.Equal('M', TextLines.FirstCharacter(new MemoryStream(bytes)));
        Assert.Equal(Expected, Read(bytes).Samples);
    }

    [Theory]
    [InlineData("0.02,NaN,1,1", "\"NaN\" under \"r\"")]
    [InlineData("0.02,1", "\"\" under \"g\"")]
    [InlineData("Total,1,1,1", "\"Total\" under \"t\"")]
    [InlineData("0.0,1,1,1", "\"0.0\" under \"t\"")]
    public void Samples_WithOneBadRow_LeaveItOutAndSaySo(string row, string cause)
    {
        (LoggedSample[] samples, string? warning) = Read(
            Encoding.UTF8.GetBytes(Clean.Replace("0.04,", $"{row}\n0.04,"))
        );
        Assert.Equal(Expected, samples);
        Assert.Contains($"line 3 ({cause})", warning, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("t,r,g\n0,1,2\n", "its header is \"t,r,g\"")]
    [InlineData("0,1,2,3\n", "no such header")]
    [InlineData("t,r,g,b\n", "no rows of data")]
    [InlineData("t,r,g,b,G\n0,1,2,3,4\n", "columns 3 and 5")]
    [InlineData("t,r,g,b\n0,5,180,5,130,2,105,1\n", "save it with semicolons")]
    [InlineData("t;r;g;b\n999.9;1;1;1\n1,000;1;1;1\n", "one decimal mark")]
    [InlineData("t,r,g,b\n0,1,1,1\n33,1,1,1\n67,1,1,1\n100,1,1,1\n133,1,1,1\n167,1,1,1\n", "t_ms")]
    [InlineData("t,r,g,b\n9,1,1,1\n2,1,1,1\n", "goes back at line 3")]
    [InlineData("t,r,g,b\n0,1,1,1\n1e7,1,1,1\n", "jumps ahead at line 3")]
    [InlineData("time,r,g,b\n06.03.2025 10:00,1,1,1\n", "has no seconds")]
    [InlineData("t;red;ir\n0;82.359;97.995\n", "thousands")]
    public void Samples_OfAnUnclearTable_AreRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Samples_OfAnOximeterLog_HaveRedAndInfrared() =>
        Assert.Equal(
            [new LoggedSample(0, 82359, 0, 0, 97995)],
            Read("Time;IR;Red\n7;97995;82359\n"u8.ToArray()).Samples
        );

    [Fact]
    public void Line_OverTheLimit_IsRefused() =>
        Assert.Contains(
            "limit",
            Assert
                .Throws<InputException>(() => Read([.. Enumerable.Repeat((byte)'1', TextLines.MaxLineLength + 1)]))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Samples_OfALongLog_ComeBeforeItHasBeenRead()
    {
        using var stream = new MemoryStream(
            Encoding.UTF8.GetBytes(
                "t_ms,r,g,b\n" + string.Concat(Enumerable.Range(0, 50_000).Select(i => $"{i},1,1,1\n"))
            )
        );
        using var log = new SampleLog(new TextLines(stream, "long"));
        Assert.Equal(1000, log.Samples().Take(1000).Count());
        Assert.InRange(log.Progress!.Value, 0, 0.05);
    }

    [Fact]
    public void Samples_OfAnyDamagedTable_RiseInTimeOrAreRefused() => Damage.Try([.. SameTable], bytes =>
        {
            LoggedSample[] samples = Read(bytes).Samples;
            Assert.Equal(0, samples[0].TimeSeconds);
            Assert.All(samples.Zip(samples.Skip(1)), pair =>
                Assert.InRange(pair.Second.TimeSeconds - pair.First.TimeSeconds, 0, SampleLog.MaxGapSeconds + 1)
            );
            Assert.All(samples, sample =>
                Assert.True(float.IsFinite((float)(sample.Red + sample.Green + sample.Blue)))
            );
        });

    private static (LoggedSample[] Samples, string? Warning) Read(byte[] bytes)
    {
        using var log = new SampleLog(new TextLines(new MemoryStream(bytes), "trace.csv"));
        return ([.. log.Samples()], log.Warning);
    }
}
