using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Tests.Cameras;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>Real faces through real encoders. Neither the clip nor these portraits were used in training.</summary>
public class EncodedSceneTests(ITestOutputHelper output)
{
    private const int TrainingPortraits = 80;

    private const string X264 = "-c:v libx264 -preset veryfast -sc_threshold 0",
        X265 = "-c:v libx265 -preset ultrafast";

    /// <summary>Frames a second, and an encoder's options with {0} for the bit rate.</summary>
    private static readonly (int Rate, string Options)[] Encoders =
    [
        (30, X264 + " -bf 0 -g 30 -b:v {0}"),
        (25, X264 + " -bf 0 -g 50 -b:v {0}"),
        (15, X264 + " -bf 0 -g 8 -b:v {0}"),
        (30, X264 + " -bf 3 -g 24 -crf 23"),
        (20, X264 + " -bf 0 -g 80 -b:v {0} -maxrate {0} -bufsize {0}"),
        (25, "-c:v libx264 -preset medium -tune zerolatency -g 12 -b:v {0}"),
        (25, X265 + " -b:v {0} -x265-params log-level=error:pools=none:frame-threads=1:keyint=25:bframes=0"),
        (30, X265 + " -crf 26 -x265-params log-level=error:pools=none:frame-threads=1:keyint=16"),
        (30, "-c:v mpeg4 -g 12 -b:v {0}"),
        (25, "-c:v mpeg4 -g 25 -bf 2 -q:v 4"),
        (30, "-c:v mjpeg -strict unofficial -b:v {0}"),
    ];

    private static string[] Portraits =>
        [
            .. Directory
                .GetFiles(Repository.Recording("portraits"), "*.jpg")
                .Order(StringComparer.Ordinal)
                .Skip(TrainingPortraits),
        ];

    [RecordingTheory]
    [InlineData(0)]
    [InlineData(11)]
    public void Photograph_WithAKeyFrameEachSecond_GivesNoNumber(int variant) =>
        Assert.All(Photograph(variant, seconds: 20, ["auto", "evm-green", "pos"]), reading =>
            Assert.Null(reading.Pulse.Bpm)
        );

    [RecordingFact]
    [Trait("Category", "Slow")]
    public void Photograph_ThroughAnyEncoder_GivesNoNumber()
    {
        List<BedReading>[] runs =
        [
            .. Enumerable
                .Range(0, 6 * Encoders.Length)
                .Select(variant => Photograph(variant, seconds: 30, ["auto", "evm-green"])),
        ];
        Assert.All(runs, run => Assert.Contains(run, reading => reading.Pulse.Status == VitalStatus.WeakSignal));
        Assert.All(runs, run => Assert.All(run, reading => Assert.Null(reading.Pulse.Bpm)));
    }

    [RecordingFact]
    [Trait("Category", "Slow")]
    public void LivingFace_ThroughAnyEncoder_IsReadUntilItsPulseStops()
    {
        const int StopSecond = 24;
        List<Second> seconds = [];
        for (int variant = 0; variant < 2 * Encoders.Length; variant++)
        {
            // Eight whole beats at 52.75 a minute, looped at another speed, and then the last frame held.
            int speed = 39 + (11 * (variant % 5));
            string filter =
                $"trim=end_frame=273,scale=264:296,loop=9:273,setpts=N/{speed}/TB,fps={Encoders[variant % Encoders.Length].Rate},"
                + $"trim=end={StopSecond},tpad=stop_mode=clone:stop_duration=20,noise=alls=6:allf=t";
            seconds.AddRange(
                Watch(Repository.Recording("video/face.mp4"), filter, variant, "600k", ["auto"])
                    .Select(reading => new Second(reading.Second, reading.Pulse, 52.75 * speed / 30))
            );
        }

        Second[] living = [.. seconds.Where(second => second.T <= StopSecond)];
        output.WriteLine(living.Meets(after: 10, coverage: 0.75, right: 0.99, tolerance: 5));
        seconds.ToArray().Between(StopSecond + 8).Silent();
    }

    [RecordingTheory]
    [InlineData("crop=190:220:105:90")]
    [InlineData("crop=150:170:125:115,scale=300:340")]
    public void GreyCloseUp_WhoseBrightnessSwings_GivesNoNumber(string crop)
    {
        using var folder = new TempFolder();
        string filter = $"{crop},format=gray,loop=599:1,setpts=N/30/TB,noise=alls=6:allf=t";
        string file = CameraKit.Encode(
            $"-framerate 30 -i {Portraits[3]} -vf {filter} -pix_fmt gray",
            Path.Combine(folder.Path, "close-up.y4m")
        );
        using var detector = new BlazeFaceDetector();
        using IFrameSource source = VideoInput.Open(file);
        var ward = new Ward(new WardOptions(), detector);
        var dither = new Random(1);
        List<BedReading> readings = [];
        for (; source.Read(CancellationToken.None) is { } frame; frame.Dispose())
        {
            double gain = 1 + (0.005 * Math.Sin(Math.Tau * 72 / 60 * frame.TimeSeconds));
            foreach (ref byte level in frame.Bytes)
            {
                level = (byte)Math.Min(255, (level * gain) + dither.NextDouble());
            }

            ward.Push(frame, readings);
        }

        Assert.All(readings, reading => Assert.Null(reading.Pulse.Bpm));
        Assert.Equal(VitalStatus.WeakSignal, readings[^1].Pulse.Status);
    }

    /// <summary>The variant picks the portrait, its size, its noise and the bit rate.</summary>
    private static List<BedReading> Photograph(int variant, int seconds, string[] methods)
    {
        int side = new[] { 240, 320, 400 }[variant % 3];
        int noise = new[] { 6, 3, 10, 6, 0 }[variant % 5],
            rate = Encoders[variant % Encoders.Length].Rate;
        string filter =
            $"scale={side}:{side},format=yuv420p,loop={(seconds * rate) - 1}:1,settb=1/{rate},setpts=N,fps={rate},noise=alls={noise}:allf=t";
        return Watch(
            Portraits[variant % Portraits.Length],
            filter,
            variant,
            new[] { "300k", "120k", "800k", "2M" }[variant % 4],
            methods
        );
    }

    /// <summary>The variant picks the encoder. Every other round of the encoders is in grey.</summary>
    private static List<BedReading> Watch(string input, string filter, int variant, string bitRate, string[] methods)
    {
        using var folder = new TempFolder();
        string grey = variant / Encoders.Length % 2 == 1 ? ",format=gray" : "";
        string encoder = Encoders[variant % Encoders.Length].Options.Replace("{0}", bitRate, StringComparison.Ordinal);
        string file = CameraKit.Encode(
            $"-i {input} -an -vf {filter}{grey} -pix_fmt yuv420p -threads 1 {encoder}",
            Path.Combine(folder.Path, "film.mkv")
        );
        using var detector = new BlazeFaceDetector();
        using IFrameSource source = VideoInput.Open(file);
        Ward[] wards = [.. methods.Select(method => new Ward(new WardOptions { Method = method }, detector))];
        List<BedReading> readings = [];
        for (; source.Read(CancellationToken.None) is { } frame; frame.Dispose())
        {
            Array.ForEach(wards, ward => ward.Push(frame, readings));
        }

        return readings;
    }
}
