using System.Diagnostics;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Tests.Cameras;

namespace EdgeVitals.Devices.Tests.Recordings;

[Trait("Category", "Process")]
public sealed class VideoOutputTests : IDisposable
{
    private const string Hd = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData($"-vf setsar=2 {Hd}", "out.mp4", "2:1,tv,bt709,bt709,bt709")]
    [InlineData($"-vf setsar=10/11 {Hd}", "out.mkv", "10:11,tv,bt709,bt709,bt709")]
    [InlineData(
        "-pix_fmt yuvj420p -colorspace bt470bg -color_primaries bt470bg -color_trc gamma28",
        "out.mov",
        "1:1,pc,bt470bg,bt470bg,bt470bg"
    )]
    [InlineData("-vf setsar=4/3", "out.y4m", "4:3,pc,unknown,unknown,unknown")]
    public void Copy_OfATaggedVideo_KeepsItsAspectTagsAndColours(string options, string name, string tags)
    {
        string input = CameraKit.Encode(
                $"-f lavfi -i color=0xC08060:s=64x48 -frames:v 2 {options}",
                _folder.PathOf("in.mp4")
            ),
            output = _folder.PathOf(name);
        using (var video = RecordedVideo.Open(input, new VideoOptions { KeepsFirstFormat = true }))
        {
            using Core.Imaging.Frame frame = video.Read(default)!;
            using var copy = new VideoOutput(output, 25, input) { PixelAspect = video.PixelAspect };
            copy.Write(frame);
            copy.Commit();
        }

        string[] probe =
        [
            "-v",
            "error",
            "-of",
            "csv=p=0",
            "-show_entries",
            "stream=sample_aspect_ratio,color_range,color_space,color_primaries,color_transfer",
        ];
        using Process ffprobe = Process.Start(
            new ProcessStartInfo("ffprobe", [.. probe, output]) { RedirectStandardOutput = true }
        )!;
        Assert.Equal(tags, ffprobe.StandardOutput.ReadToEnd().Trim());
        Assert.Equal(ShownColour(input), ShownColour(output), (a, b) => Math.Abs(a - b) <= 3);
    }

    public void Dispose() => _folder.Dispose();

    private static byte[] ShownColour(string video) =>
        File.ReadAllBytes(
            CameraKit.Encode(
                $"-i {video} -frames:v 1 -vf scale=flags=accurate_rnd -pix_fmt rgb24 -f rawvideo",
                $"{video}.rgb"
            )
        )[..3];
}
