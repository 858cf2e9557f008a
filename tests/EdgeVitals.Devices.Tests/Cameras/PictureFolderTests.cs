using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

public sealed class PictureFolderTests : IDisposable
{
    private const string Pattern = "-f lavfi -i testsrc=s=40x24:r=10:d=0.3";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("f10.png f9.png f11.png preview1.jpg", 10.0, "f9.png f10.png f11.png", "0 0.1 0.2")]
    [InlineData(
        "cam2_005.png cam2_002.PNG cam2_001.png cam2_003.png",
        10.0,
        "cam2_001.png cam2_002.PNG cam2_003.png cam2_005.png",
        "0 0.1 0.2 0.4"
    )]
    [InlineData("0.bmp 33.bmp 67.bmp 100.bmp", 20.0, "0.bmp 33.bmp 67.bmp 100.bmp", "0 0.05 0.1 0.15")]
    [InlineData(
        "12-59-59.9.jpg 13-00-00.0.jpg 13-00-00.1.jpg",
        10.0,
        "12-59-59.9.jpg 13-00-00.0.jpg 13-00-00.1.jpg",
        "0 0.1 0.2"
    )]
    [InlineData(
        "Image1392643993682815000.png Image1392643993642815000.png",
        null,
        "Image1392643993642815000.png Image1392643993682815000.png",
        "0 0.04"
    )]
    public void Names_GiveTheOrderAndTheTimes(string names, double? rate, string order, string times)
    {
        (string Name, double Seconds)[] pictures = PictureNames.Arrange(names.Split(' '), rate).Pictures;
        Assert.Equal(order, string.Join(' ', pictures.Select(picture => picture.Name)));
        Assert.Equal(times, string.Join(' ', pictures.Select(picture => $"{picture.Seconds:0.######}")));
    }

    [Theory]
    [InlineData("1.png 2.png", null, "--fps")]
    [InlineData("rgb1.png rgb2.png depth1.png depth2.png", 30.0, "more than one series")]
    [InlineData("1_cam1.png 1_cam2.png 2_cam1.png 2_cam2.png", 30.0, "more than one series")]
    [InlineData("1.png 01.png", 30.0, "the same number")]
    [InlineData("1.png 2.png 9999999.png", 30.0, "jump at 9999999.png")]
    public void Names_ThatLeaveItOpen_AreRefusedWithTheCause(string names, double? rate, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => PictureNames.Arrange(names.Split(' '), rate)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Names_HoweverMangled_GiveRisingTimesOrAreRefused() =>
        Damage.Try(
            ["f1.png/f2.png/f3.png/f10.png", "1392643993642815000.png/1392643993682815000.png/1392643993722815000.png"],
            bytes =>
            {
                string[] names = System.Text.Encoding.UTF8.GetString(bytes).Replace('\n', ' ').Split('/');
                double[] times =
                [
                    .. PictureNames
                        .Arrange(names, bytes.Length % 2 == 0 ? 30 : null)
                        .Pictures.Select(picture => picture.Seconds),
                ];
                Assert.All(times.Zip(times.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 1e-10, 3600));
            }
        );

    [Theory]
    [InlineData("png")]
    [InlineData("bmp")]
    [InlineData("tif")]
    [Trait("Category", "Process")]
    public void Pictures_HaveThePixelsOfTheSameVideo(string extension)
    {
        CameraKit.Encode(Pattern, _folder.PathOf($"%d.{extension}"));
        using IFrameSource twin = VideoInput.Open(CameraKit.Encode($"{Pattern} -c:v ffv1", _folder.PathOf("twin.mkv")));
        using var pictures = RecordedVideo.Open(_folder.Path, new VideoOptions { FramesPerSecond = 10 });
        Assert.Equal(twin.ReadAll().Select(frame => frame.Bytes), pictures.ReadAll().Select(frame => frame.Bytes));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("jpg")]
    [InlineData("bmp")]
    [Trait("Category", "Process")]
    public void DamagedPictures_AreDroppedFrames(string extension)
    {
        byte[] good = File.ReadAllBytes(CameraKit.Encode($"{Pattern} -frames:v 1", _folder.PathOf($"0.{extension}")));
        var random = new Random(1);
        for (int i = 1; i < 200; i++)
        {
            byte[] damaged = good[..(i % 4 == 0 ? random.Next(good.Length) : good.Length)];
            for (int edits = damaged.Length > 0 ? 3 : 0; edits > 0; edits--)
            {
                damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            }

            File.WriteAllBytes(_folder.PathOf($"{i}.{extension}"), damaged);
        }

        File.WriteAllBytes(_folder.PathOf($"200.{extension}"), good);
        using var pictures = RecordedVideo.Open(_folder.Path, new VideoOptions { FramesPerSecond = 10 });
        Assert.Equal(20, pictures.ReadAll()[^1].Seconds);
        Assert.Contains("as damaged", pictures.Warning, StringComparison.Ordinal);
    }

    [Fact]
    public void Scaler_AtAnySizes_KeepsTheMean()
    {
        var random = new Random(1);
        var scaler = new PlaneScaler();
        for (int i = 0; i < 300; i++)
        {
            Frame Make() => new(new FrameFormat(random.Next(1, 40), random.Next(1, 40), PixelLayout.Mono));
            using Frame from = Make(),
                to = Make();
            random.NextBytes(from.Bytes);
            scaler.Scale(from.Brightness, to.Brightness);
            Assert.Equal(
                from.Bytes.ToArray().Average(level => level),
                to.Bytes.ToArray().Average(level => level),
                0.501
            );
        }
    }

    [Fact]
    public void Fitter_OnAnotherShape_AddsBars()
    {
        using Frame from = new(new FrameFormat(4, 4, PixelLayout.Mono)),
            to = new(new FrameFormat(4, 2, PixelLayout.Mono));
        from.Bytes.Fill(9);
        new FrameFitter(to.Format, 1).Fit(from, 1, to);
        Assert.Equal([0, 9, 9, 0, 0, 9, 9, 0], to.Bytes.ToArray());
    }

    public void Dispose() => _folder.Dispose();
}
