using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

public sealed class BitstreamTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("a.h264", "-pix_fmt yuv444p -flags +ildct -colorspace bt709 -x264-params cqm=jvt:overscan=show")]
    [InlineData("a.h264", "-pix_fmt yuv420p10le -vf setsar=123/100 -x264-params chromaloc=2")]
    [InlineData(
        "a.hevc",
        "-colorspace bt709 -x265-params log-level=none:temporal-layers=1:scaling-list=default:display-window=2,2,2,2"
    )]
    [InlineData("a.hevc", "-pix_fmt yuv444p -vf setsar=123/100 -x265-params log-level=none")]
    [Trait("Category", "Process")]
    public void StatedRate_BehindAnEncodersOptionalFields_IsFound(string name, string options)
    {
        string path = CameraKit.Encode(
            $"-f lavfi -i testsrc2=s=90x68:r=12.5 -frames:v 2 {options}",
            _folder.PathOf(name)
        );
        using FileStream file = File.OpenRead(path);
        Assert.Equal(12.5, BareStreams.StatedRate(file, path));
    }

    [Fact]
    public void StatedRate_OfAnH264HeaderWithoutTiming_IsNull()
    {
        // High profile at 640x480, with no video usability information.
        byte[] stream = Convert.FromHexString("0000000127640028AC2B40501EC8");
        SequenceHeader header = Assert.Single(SequenceHeader.FindAll(stream, stream.Length));
        Assert.Equal((640, 480, null), (header.Shape.Width, header.Shape.Height, header.FramesPerSecond));
    }

    [Fact]
    public void Parsers_OnRandomBytesBehindAStartCode_GiveAPossibleRateOrNone()
    {
        string[] starts =
        [
            "00000167",
            "0000014201",
            "000001B3",
            "00000120",
            "FFD8FFC0",
            "FFD8FFE0",
            "82498342",
            "0000009D012A",
            "000000106D6F6F76",
        ];
        KeyFrameShapes.Reader[] readers =
        [
            .. "h264 MJPG mpg2 FMP4 VP80 VP90".Split(' ').Select(codec => KeyFrameShapes.For(codec)!),
        ];
        var random = new Random(1);
        int shapes = 0;
        for (int i = 0; i < 20_000; i++)
        {
            byte[] tail = new byte[random.Next(80)];
            random.NextBytes(tail);
            tail.AsSpan(random.Next(tail.Length + 1)).Fill((byte)(255 * random.Next(2)));
            byte[] packet = [.. Convert.FromHexString(starts[i % starts.Length]), .. tail];
            shapes += readers.Count(read => read(packet) is not null);
            _ = BareStreams.KindOf(packet, "a");
            Assert.True(ContainerLength.MovieSeconds(new MemoryStream(packet)) is null or > 0);
            Assert.All(SequenceHeader.FindAll(packet, packet.Length), header =>
                Assert.InRange(header.FramesPerSecond ?? 30, 1, 500)
            );
        }

        Assert.InRange(shapes, 5000, 20_000);
    }

    public void Dispose() => _folder.Dispose();
}
