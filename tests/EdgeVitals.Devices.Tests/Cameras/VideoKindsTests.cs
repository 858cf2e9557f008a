using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

/// <summary>Videos that are bare, joined, squeezed or cut, each with both decoders.</summary>
[Trait("Category", "Process")]
public sealed class VideoKindsTests : IDisposable
{
    private const string Pattern = "-f lavfi -i testsrc2=s=96x64:r=30:d=0.5";

    private static readonly VideoDecoder[] Decoders = [VideoDecoder.Auto, VideoDecoder.Ffmpeg];

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("a.h264", "-r 30", 30)]
    [InlineData("a.bin", "-r 30000/1001 -f h264 -profile:v baseline -vf setsar=21/20", 30 / 1.001)]
    [InlineData("a.hevc", "-r 30 -x265-params log-level=none", 30)]
    public void BareStream_ThatStatesItsRate_IsTimedByIt(string name, string options, double rate)
    {
        var frames = ReadWithBoth(CameraKit.Encode($"{Pattern} {options}", _folder.PathOf(name)));
        Assert.Equal(Enumerable.Range(0, 15).Select(n => n / rate), frames.Select(frame => frame.Seconds), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
    }

    [Theory]
    [InlineData("a.mjpeg", "-q:v 5")]
    [InlineData("a.cgi", "-f mpjpeg")]
    [InlineData("a.hevc", "-x265-params log-level=none:vui-timing-info=0")]
    [InlineData("a.h264", "-bsf:v h264_metadata=tick_rate=180000")]
    public void BareStream_ThatStatesNoRate_IsRefusedUntilItIsGiven(string name, string options)
    {
        string path = CameraKit.Encode($"{Pattern} {options}", _folder.PathOf(name));
        Assert.All(Decoders, decoder => AssertRefused(path, decoder, "states no frame rate"));
        Assert.Equal(14 / 40.0, ReadWithBoth(path, framesPerSecond: 40)[^1].Seconds, 1e-9);
    }

    [Fact]
    public void BareStream_JoinedFromTwoRates_IsRefused() =>
        AssertRefused(Join("h264", Pattern, $"{Pattern} -r 20"), VideoDecoder.Auto, "different frame rates");

    [Fact]
    public void BareStream_ThatBeginsInsideAPicture_IsReadFromItsNextKeyFrame()
    {
        string path = CameraKit.Encode(
            "-f lavfi -i testsrc2=s=48x32:r=30:d=9 -preset ultrafast -g 250",
            _folder.PathOf("a.h264")
        );
        File.WriteAllBytes(path, File.ReadAllBytes(path)[1000..]);
        Assert.Equal(19 / 30.0, ReadWithBoth(path)[^1].Seconds, 1e-9);
    }

    [Fact]
    public void OnePicture_NeedsNoRate() =>
        Assert.Single(ReadWithBoth(CameraKit.Encode($"{Pattern} -frames:v 1", _folder.PathOf("a.jpg"))));

    [Theory]
    [InlineData("a.mp4")]
    [InlineData("a.y4m")]
    public void TrueRate_GoesOverAHeaderThatLies(string name) =>
        Assert.Equal(
            14 / 60.0,
            ReadWithBoth(CameraKit.Encode(Pattern, _folder.PathOf(name)), framesPerSecond: 60)[^1].Seconds,
            1e-9
        );

    [Theory]
    [InlineData("ts", "-c:v libx264", "144x96", 96)]
    [InlineData("ts", "-c:v libx264", "48x32", 96)]
    [InlineData("ts", "-c:v libx264 -vf setsar=1", "64x96", 64)]
    [InlineData("mjpeg", "-q:v 2", "192x128", 96)]
    public void SizeThatChanges_IsReadToTheEnd(string extension, string codec, string size, int width)
    {
        string path = Join(extension, $"{Pattern} {codec}", $"-f lavfi -i color=0x808080:s={size}:r=30:d=0.5 {codec}");
        var frames = ReadWithBoth(path, extension == "ts" ? null : 30);
        Assert.Equal((30, width), (frames.Count, frames[^1].Format.Width));
        Assert.Equal(29 / 30.0, frames[^1].Seconds, 0.1);
        Assert.All(frames.Skip(15), frame => Assert.True(frame.Bytes.All(level => Math.Abs(level - 128) <= 3)));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void SizeThatChangesLate_IsHandedOverWithoutALostFrame()
    {
        string path = Join(
            "ts",
            "-f lavfi -i testsrc2=s=48x32:r=30:d=22 -c:v libx264 -preset ultrafast",
            $"{Pattern} -c:v libx264 -preset ultrafast"
        );
        var frames = ReadWithBoth(path);
        Assert.Equal(675, frames.Count);
        Assert.Equal(659 / 30.0, frames[659].Seconds, 1e-3);
    }

    [OpenCvTheory]
    [InlineData("-s 144x96")]
    [InlineData("-pix_fmt yuv444p")]
    public void ShapeThatChanges_WithoutFfmpeg_EndsThereAndNeverFreezes(string change)
    {
        string path = Join("ts", $"{Pattern} -c:v libx264", $"{Pattern} -c:v libx264 {change}");
        using var decoder = new OpenCvFileDecoder(path, new FramePool(), "absent");
        Assert.Equal((15, true), (decoder.ReadAll().Count, decoder.EndedAtChange));
    }

    [OpenCvTheory]
    [Trait("Category", "Slow")]
    [InlineData("ts", "-c:v mpeg2video")]
    [InlineData("ts", "-c:v libx265 -x265-params log-level=none")]
    [InlineData("avi", "-c:v mpeg4")]
    [InlineData("webm", "-c:v libvpx -deadline realtime")]
    [InlineData("webm", "-c:v libvpx-vp9 -deadline realtime")]
    public void ShapeChangeFinder_InEachCodec_FindsTheFirstPacketOfTheNewSize(string extension, string codec)
    {
        string[] parts =
        [
            .. "96x64 96x64 80x64"
                .Split(' ')
                .Select(
                    (size, i) =>
                        $"file '{CameraKit.Encode($"{Pattern} -frames:v 4 -s {size} {codec}", _folder.PathOf($"{i}.{extension}"))}'\n"
                ),
        ];
        string list = _folder.Write("list.txt", string.Concat(parts));
        using var finder = new ShapeChangeFinder(
            CameraKit.Encode($"-f concat -safe 0 -i {list} -c copy", _folder.PathOf($"all.{extension}"))
        );
        finder.SearchUpTo(100);
        Assert.Equal(8, finder.ChangeAt);
    }

    [Theory]
    [InlineData("a.mp4", "2", 192)]
    [InlineData("a.mkv", "1/2", 48)]
    [InlineData("a.y4m", "4/3", 128)]
    [InlineData("a.mp4", "12/11", 96)]
    public void PixelsThatAreNotSquare_AreShownAsAPlayerWould(string name, string aspect, int width)
    {
        FrameFormat format = ReadWithBoth(
            CameraKit.Encode($"{Pattern} -frames:v 2 -vf setsar={aspect}", _folder.PathOf(name))
        )[1].Format;
        Assert.Equal((width, 64), (format.Width, format.Height));
    }

    [Fact]
    public void ClipCutWithoutEncoding_IsNotCalledDamaged()
    {
        string whole = CameraKit.Encode(
            "-f lavfi -i testsrc2=s=48x32:r=10:d=9 -f lavfi -i sine=d=9:r=8000 -g 60 -sc_threshold 0",
            _folder.PathOf("a.mp4")
        );
        Assert.Equal(
            40,
            ReadWithBoth(CameraKit.Encode($"-ss 5 -i {whole} -c copy", _folder.PathOf("hidden-start.mp4"))).Count
        );
        foreach (string extension in new[] { "mp4", "mkv", "ts" })
        {
            Assert.Equal(
                30,
                ReadWithBoth(
                    CameraKit.Encode($"-i {whole} -ss 1 -c copy", _folder.PathOf($"sound-first.{extension}"))
                ).Count
            );
        }
    }

    [Fact]
    public void VideoWhoseEndIsZeros_IsStillCalledDamaged()
    {
        string path = CameraKit.Encode(
            "-f lavfi -i testsrc2=s=48x32:r=10:d=9 -g 10 -movflags +faststart",
            _folder.PathOf("a.mp4")
        );
        byte[] bytes = File.ReadAllBytes(path);
        bytes.AsSpan(bytes.Length / 2).Clear();
        File.WriteAllBytes(path, bytes);
        Assert.All(Decoders, decoder =>
        {
            using IFrameSource source = VideoInput.Open(path, decoder);
            Assert.InRange(source.ReadAll().Count, 10, 60);
            Assert.Contains("may be damaged", source.Warning, StringComparison.Ordinal);
        });
    }

    public void Dispose() => _folder.Dispose();

    private static void AssertRefused(string path, VideoDecoder decoder, string cause) =>
        Assert.Matches($"{cause}.*--fps", Assert.Throws<InputException>(() => VideoInput.Open(path, decoder)).Message);

    /// <summary>The frames, once both decoders have given the same, without a warning.</summary>
    private static List<(double Seconds, FrameFormat Format, byte[] Bytes)> ReadWithBoth(
        string path,
        double? framesPerSecond = null
    )
    {
        var results = Decoders
            .Select(decoder =>
            {
                using var video = RecordedVideo.Open(
                    path,
                    new VideoOptions { Decoder = decoder, FramesPerSecond = framesPerSecond }
                );
                var frames = video.ReadAll();
                Assert.Null(video.Warning);
                return frames;
            })
            .ToArray();
        Assert.Equal(results[0], results[1], (a, b) =>
            Math.Abs(a.Seconds - b.Seconds) < 1e-3 && a.Format == b.Format && a.Bytes.SequenceEqual(b.Bytes)
        );
        return results[0];
    }

    private string Join(string extension, params string[] parts)
    {
        string path = _folder.PathOf($"joined.{extension}");
        File.WriteAllBytes(
            path,
            [
                .. parts.SelectMany(
                    (part, i) => File.ReadAllBytes(CameraKit.Encode(part, _folder.PathOf($"{i}.{extension}")))
                ),
            ]
        );
        return path;
    }
}
