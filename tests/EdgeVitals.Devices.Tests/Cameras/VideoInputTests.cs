using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Tests.Cameras;

public sealed class VideoInputTests : IDisposable
{
    private const string Pattern = "-f lavfi -i testsrc2=s=96x64:r=30:d=3";

    // OpenCV's library is built for x64 only.
    private static readonly VideoDecoder[] Decoders = [VideoDecoder.Auto, VideoDecoder.Ffmpeg];

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("it's 100%d: a.mp4")]
    [InlineData("a.mkv")]
    [Trait("Category", "Process")]
    public void Open_OnAVariableRate_GivesTheTrueTimesFromZero(string name)
    {
        string path = CameraKit.Encode(
            $@"{Pattern} -vf select=lt(n\,30)+not(mod(n\,3)) -vsync vfr -output_ts_offset 7",
            _folder.PathOf(name)
        );
        double[] expected = [.. Enumerable.Range(0, 90).Where(n => n < 30 || n % 3 == 0).Select(n => n / 30.0)];
        foreach (VideoDecoder decoder in Decoders)
        {
            using IFrameSource source = VideoInput.Open(path, decoder);
            Assert.Equal(expected, source.ReadAll().Select(frame => frame.Seconds), (a, b) => Math.Abs(a - b) < 0.002);
        }
    }

    [Theory]
    [InlineData(0, 96)]
    [InlineData(90, 64)]
    [InlineData(180, 96)]
    [InlineData(270, 64)]
    [Trait("Category", "Process")]
    public void Open_OnARotatedFile_GivesTheSameUprightPictureWithEitherDecoder(int degrees, int width)
    {
        string path = CameraKit.Encode($"{Pattern} -frames:v 3", _folder.PathOf("a.mp4"));
        WriteRotation(path, degrees);
        using IFrameSource one = VideoInput.Open(path, Decoders[0]),
            other = VideoInput.Open(path, Decoders[1]);
        var first = one.ReadAll()[2];
        var second = other.ReadAll()[2];
        Assert.Equal(new FrameFormat(width, 160 - width, PixelLayout.Gbr), first.Format);
        Assert.Equal(first.Format, second.Format);
        Assert.Equal(first.Bytes, second.Bytes);
        Assert.Null(one.Warning ?? other.Warning);
    }

    [Theory]
    [InlineData("a.mp4", "-colorspace bt709")]
    [InlineData("a.mp4", "-pix_fmt yuvj420p")]
    [InlineData("a.mp4", "-pix_fmt yuv444p")]
    [InlineData("a.mp4", "-s 90x62")]
    [InlineData("a.mp4", "-pix_fmt yuv420p10le")]
    [InlineData("a.avi", "-c:v mjpeg -pix_fmt yuvj420p")]
    [InlineData("a.avi", "-c:v mpeg4")]
    [InlineData("a.avi", "-c:v rawvideo -pix_fmt bgr24")]
    [InlineData("a.mkv", "-c:v ffv1 -pix_fmt gray")]
    [InlineData("a.mkv", "-c:v ffv1 -color_range pc")]
    [Trait("Category", "Process")]
    public void Open_OnUsualPixelFormats_GivesTheSamePixelsWithEitherDecoder(string name, string options)
    {
        string path = CameraKit.Encode($"{Pattern} -frames:v 3 {options}", _folder.PathOf(name));
        using IFrameSource one = VideoInput.Open(path, Decoders[0]),
            other = VideoInput.Open(path, Decoders[1]);
        Assert.Equal(0, one.ReadAll()[2].Bytes.Zip(other.ReadAll()[2].Bytes, (a, b) => Math.Abs(a - b)).Average());
    }

    [Theory]
    [InlineData("a.mp4", "-movflags +faststart")]
    [InlineData("a.mkv", "-g 10")]
    [InlineData("a.avi", "-c:v mjpeg")]
    [Trait("Category", "Process")]
    public void Open_OnAVideoCutShort_GivesItsFramesAndAWarning(string name, string options)
    {
        string path = CameraKit.Encode($"{Pattern} {options}", _folder.PathOf(name));
        byte[] whole = File.ReadAllBytes(path);
        Assert.False(ContainerLength.IsCutShort(new MemoryStream(whole)));
        File.WriteAllBytes(path, whole[..(whole.Length * 3 / 4)]);
        foreach (VideoDecoder decoder in Decoders)
        {
            using IFrameSource source = VideoInput.Open(path, decoder);
            Assert.InRange(source.ReadAll().Count, 30, 85);
            Assert.Contains("cut short", source.Warning, StringComparison.Ordinal);
        }
    }

    [Fact]
    [Trait("Category", "Process")]
    public void Open_OnBadInput_NamesTheFileAndTheCause()
    {
        string headless = CameraKit.Encode(Pattern, _folder.PathOf("headless.mp4"));
        File.WriteAllBytes(headless, File.ReadAllBytes(headless)[..5000]);
        (string Path, string Cause)[] cases =
        [
            (_folder.PathOf("absent.mp4"), "no such file"),
            (_folder.Path, "folder"),
            (_folder.Write("empty.mp4", ""), "empty"),
            (
                _folder.Write("notes.txt", string.Concat(Enumerable.Repeat("ffmpeg would draw this\n", 500))),
                "not a video"
            ),
            (_folder.Write("zeros.mp4", new string('\0', 5000)), "not a video"),
            (CameraKit.Encode("-f lavfi -i sine=d=0.1", _folder.PathOf("sound.wav")), "not a video"),
            (headless, "cut short"),
            (CameraKit.Encode("-f lavfi -i color=s=4112x16 -frames:v 1", _folder.PathOf("wide.mp4")), "4112x16"),
            (
                CameraKit.Encode("-f lavfi -i color=s=4112x4112 -frames:v 1 -c:v mjpeg", _folder.PathOf("huge.avi")),
                "4096"
            ),
        ];
        foreach (
            ((string path, string cause), VideoDecoder decoder) in cases.SelectMany(
                _ => Decoders,
                (one, decoder) => (one, decoder)
            )
        )
        {
            string message = Assert.Throws<InputException>(() => VideoInput.Open(path, decoder)).Message;
            Assert.StartsWith(path, message, StringComparison.Ordinal);
            Assert.Contains(cause, message[path.Length..], StringComparison.Ordinal);
        }
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Open_OnANamedPipe_ReadsY4m()
    {
        string pipe = _folder.PathOf("pipe");
        Assert.Equal(0, Libc.MakeFifo(pipe, 0b110_000_000));
        Assert.Equal(
            [true, false, false],
            new[] { pipe, _folder.Write("file", ""), _folder.PathOf("absent") }.Select(VideoInput.IsPipe)
        );
        Task writer = Task.Run(() => CameraKit.Encode($"{Pattern} -y -f yuv4mpegpipe", pipe));
        using IFrameSource source = VideoInput.Open(pipe);
        Assert.Equal(90, source.ReadAll().Count);
        await writer;
    }

    [Theory]
    [InlineData("a.y4m", VideoDecoder.Auto)]
    [InlineData("a.mp4", VideoDecoder.Auto)]
    [InlineData("a.mp4", VideoDecoder.Ffmpeg)]
    [Trait("Category", "Process")]
    public void Open_AgainWithTheSamePool_ReusesItsFrames(string name, VideoDecoder decoder)
    {
        string path = CameraKit.Encode($"{Pattern} -frames:v 1", _folder.PathOf(name));
        var pool = new FramePool();
        Frame First()
        {
            using IFrameSource source = VideoInput.Open(path, decoder, pool);
            using Frame frame = source.Read(default)!;
            return frame;
        }

        Assert.Same(First(), First());
    }

    [Fact]
    [Trait("Category", "Process")]
    public void Ffmpeg_BeforeVersion5_GivesEveryFrameOnce()
    {
        string path = CameraKit.Encode(
            $@"{Pattern} -vf select=not(mod(n\,3))+eq(n\,1) -vsync vfr",
            _folder.PathOf("a.mp4")
        );
        using var decoder = new FfmpegDecoder(FfmpegInput.ForFile(path), CameraKit.StandIn("old-ffmpeg"));
        var frames = decoder.ReadAll();
        Assert.Equal(31, frames.DistinctBy(frame => Convert.ToHexString(frame.Bytes)).Count());
        Assert.Equal(2.9, frames[^1].Seconds, 1e-3);
    }

    [Fact]
    public void Times_AcrossSplicesAndRepeats_KeepRising()
    {
        var times = new RisingTimes(0.1);
        double[] stated = [50, 50.1, 50.1, 50.3, 2, 2.2, 1e9, double.NaN];
        Assert.Equal([0, 0.1, 0.101, 0.3, 0.4, 0.6, 0.7, 0.8], stated.Select(times.Next).ToArray(), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
    }

    [Fact]
    public void Split_AtEveryLength_AgreesWithThePlainLoop()
    {
        for (int count = 1; count < 70; count++)
        {
            byte[] packed = new byte[3 * count],
                planes = new byte[3 * count];
            new Random(count).NextBytes(packed);
            BgrPlanes.Split(packed, planes);
            Assert.Equal(
                from channel in new[] { 1, 0, 2 }
                from i in Enumerable.Range(0, count)
                select packed[(3 * i) + channel],
                planes
            );
        }
    }

    public void Dispose() => _folder.Dispose();

    // As a phone does: the matrix in the track header. ffmpeg's option for this differs between its versions.
    private static void WriteRotation(string path, int degrees)
    {
        byte[] file = File.ReadAllBytes(path);
        int matrix = file.AsSpan().LastIndexOf("tkhd"u8) + 44;
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        foreach ((int index, double value) in new[] { (0, cos), (1, sin), (3, -sin), (4, cos) })
        {
            System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(
                file.AsSpan(matrix + (4 * index)),
                (int)Math.Round(value * 65536)
            );
        }

        File.WriteAllBytes(path, file);
    }
}
