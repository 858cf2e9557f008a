using System.Text;
using CsCheck;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

public class Y4mTests
{
    private const string TwoFrames = "YUV4MPEG2 W2 H2 F30000:1001 Ip A1:1 Cmono\nFRAME\nabcdFRAME Ip\nefgh";

    [Fact]
    public void Reader_OnWhatTheWriterWrote_GivesTheSameFramesAndTimes()
    {
        foreach (
            var (width, height, layout, fullRange, rate) in Gen.Select(
                    Gen.Int[1, 9],
                    Gen.Int[1, 9],
                    Gen.Int[0, 3],
                    Gen.Bool,
                    Gen.Double[1, 120]
                )
                .Cases(200)
        )
        {
            var frame = new Frame(new FrameFormat(width, height, (PixelLayout)layout, fullRange));
            new Random(width).NextBytes(frame.Bytes);
            using var reader = new Y4mReader(Written(frame, 3, rate), "x");
            var frames = reader.ReadAll();
            Assert.Equal(3, frames.Count);
            Assert.Equal(frame.Format, frames[2].Format);
            Assert.Equal(frame.Bytes.ToArray(), frames[2].Bytes);
            Assert.Equal(2 / rate, frames[2].Seconds, 1e-5);
            Assert.Null(reader.Warning);
        }
    }

    [Fact]
    public void Writer_OnGbr_KeepsTheColour()
    {
        var frame = new Frame(new FrameFormat(1, 1, PixelLayout.Gbr));
        new byte[] { 120, 90, 200 }.CopyTo(frame.Bytes);
        using var reader = new Y4mReader(Written(frame, 1, 30), "x");
        byte[] yuv = reader.ReadAll()[0].Bytes;
        Rgb colour = reader.Format.ToRgb(yuv[0], yuv[1], yuv[2]);
        Assert.All([colour.R - 200, colour.G - 120, colour.B - 90], error => Assert.InRange(error, -1.5, 1.5));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("t,r,g,b\n", "not Y4M")]
    [InlineData("YUV4MPEG2 W2 H2", "cut short in its Y4M header")]
    [InlineData("YUV4MPEG2 W2 H2 F30:1\n", "has no frames")]
    [InlineData("YUV4MPEG2 W2 H2 F30:1\nFRAME\nab", "cut short in its first frame")]
    [InlineData("YUV4MPEG2 W4097 H2 F30:1\n", "4097x2")]
    [InlineData("YUV4MPEG2 W99999999999 H2 F30:1\n", "width")]
    [InlineData("YUV4MPEG2 W2 H2 F0:0\n", "frame rate")]
    [InlineData("YUV4MPEG2 W2 H2\n", "frame rate")]
    [InlineData("YUV4MPEG2 W2 H2 F30:1 C420p10\n", "C420p10")]
    public void Reader_OnBadInput_NamesTheCause(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Open(text).ReadAll()).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("FRAME\nij", "cut short")]
    [InlineData("FRA", "cut short")]
    [InlineData("rubbish and more", "damaged")]
    public void Reader_OnABadEnd_GivesTheFramesBeforeItAndAWarning(string end, string warning)
    {
        using Y4mReader reader = Open(TwoFrames + end);
        Assert.Equal(["abcd", "efgh"], reader.ReadAll().Select(frame => Encoding.ASCII.GetString(frame.Bytes)));
        Assert.Contains(warning, reader.Warning, StringComparison.Ordinal);
    }

    [Fact]
    public void Reader_OnMangledInput_ReadsOrRefusesInOneLine()
    {
        Gen<string> splinter = Gen.OneOf(
            Gen.String[0, 3],
            CameraKit.AnyOf("9", "999", "-", " ", "\n", ":", new string('X', 2000))
        );
        foreach (
            (int At, string Text)[] edits in Gen.Select(Gen.Int[0, TwoFrames.Length - 1], splinter)
                .Array[1, 4]
                .Cases(2000)
        )
        {
            string text = edits.Aggregate(TwoFrames, (whole, edit) => whole.Insert(edit.At, edit.Text));
            Exception? problem = Record.Exception(() => Open(text).ReadAll());
            Assert.True(
                problem is null || (problem is InputException && !problem.Message.Any(char.IsControl)),
                $"{text}: {problem}"
            );
        }
    }

    [Fact]
    public void Reader_OnceStarted_AllocatesNothing()
    {
        using var reader = new Y4mReader(Written(new Frame(new FrameFormat(32, 32, PixelLayout.Yuv420)), 101, 30), "x");
        reader.Read(default)!.Dispose();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 100; i++)
        {
            reader.Read(default)!.Dispose();
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static Y4mReader Open(string text) => new(new MemoryStream(Encoding.Latin1.GetBytes(text)), "x");

    private static MemoryStream Written(Frame frame, int count, double rate)
    {
        var stream = new MemoryStream();
        var writer = new Y4mWriter(stream, rate);
        for (int i = 0; i < count; i++)
        {
            writer.Write(frame);
        }

        stream.Position = 0;
        return stream;
    }
}
