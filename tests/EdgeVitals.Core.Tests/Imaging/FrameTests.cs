using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tests.Imaging;

public class FrameTests
{
    [Theory]
    [InlineData(4097, 10)]
    [InlineData(10, 4097)]
    [InlineData(0, 10)]
    public void Format_OutsideTheLimit_IsRefused(int width, int height) =>
        Assert.Contains(
            $"{width}x{height}",
            Assert.Throws<InputException>(() => new FrameFormat(width, height, PixelLayout.Yuv420)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(PixelLayout.Mono, 15)]
    [InlineData(PixelLayout.Yuv420, 27)]
    [InlineData(PixelLayout.Yuv422, 33)]
    [InlineData(PixelLayout.Yuv444, 45)]
    public void Format_OddSides_RoundChromaUp(PixelLayout layout, int bytes) =>
        Assert.Equal(bytes, new FrameFormat(5, 3, layout).ByteCount);

    [Theory]
    [InlineData(PixelLayout.Yuv420, false)]
    [InlineData(PixelLayout.Yuv420, true)]
    [InlineData(PixelLayout.Gbr, true)]
    public void Colour_ToPlanesAndBack_IsUnchanged(PixelLayout layout, bool fullRange)
    {
        var format = new FrameFormat(2, 2, layout, fullRange);
        (float a, float b, float c) = format.FromRgb(new Rgb(200, 120, 40));
        Rgb colour = format.ToRgb(a, b, c);
        Assert.Equal(200, colour.R, 0.01f);
        Assert.Equal(120, colour.G, 0.01f);
        Assert.Equal(40, colour.B, 0.01f);
    }

    [Fact]
    public void Pool_FrameDisposedTwice_HandsItOutOnce()
    {
        var pool = new FramePool();
        var format = new FrameFormat(4, 4, PixelLayout.Mono);
        Frame frame = pool.Rent(format);
        frame.Dispose();
        frame.Dispose();
        Assert.Same(frame, pool.Rent(format));
        Assert.NotSame(frame, pool.Rent(format));
    }
}
