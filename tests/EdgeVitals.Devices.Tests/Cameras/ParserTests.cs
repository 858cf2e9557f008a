using System.Text;
using CsCheck;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

/// <summary>What camera programs and containers tell us, mangled.</summary>
public class ParserTests
{
    private static readonly string[] Numbers =
    [
        "0",
        "-1",
        "1.5",
        "1e999",
        "NaN",
        "99999999999999999999",
        "4097",
        "\n",
        "\n\n",
        ", ",
        " ",
        "x",
        ":",
    ];

    [Fact]
    public void Lines_OfAnyLength_ComeWholeOrNotAtAll()
    {
        const int limit = LineReader.MaxLineBytes;
        foreach (
            int[] lengths in Gen.OneOf(Gen.Int[0, 50], Gen.Int[limit - 2, limit + 2], Gen.Int[0, 30_000])
                .Array[0, 8]
                .Cases(200)
        )
        {
            LineReader reader = Lines(string.Concat(lengths.Select(length => new string('x', length) + "\n")));
            List<int> read = [];
            while (reader.TryRead(out ReadOnlySpan<byte> line))
            {
                read.Add(line.Length);
            }

            Assert.Equal(lengths.Where(length => length <= limit), read);
        }
    }

    [Fact]
    public void Metadata_Mangled_GivesUsableValuesOrAFault()
    {
        foreach (
            string text in Salad(
                "\nSensorTimestamp=",
                "\nExposureTime=",
                "\nAnalogueGain=",
                "\nDigitalGain=",
                "\nColourGains=[ "
            )
        )
        {
            RpicamMetadata? read = null;
            LineReader lines = Lines($"SensorTimestamp=1\nExposureTime=9\nAnalogueGain=1{text}\n\n");
            Assert.True(Record.Exception(() => read = RpicamMetadata.Read(lines)) is null or IOException, text);
            Assert.True(
                read
                    is null
                        or {
                            Seconds: >= 0 and < double.PositiveInfinity,
                            Exposure: null or { Amount: > 0, RedGain: > 0, BlueGain: > 0 }
                        },
                text
            );
        }
    }

    [Fact]
    public void Metadata_WithoutEnd_IsRefused() =>
        Assert.Throws<IOException>(() =>
            RpicamMetadata.Read(Lines(string.Concat(Enumerable.Repeat("Lux=1\n", RpicamMetadata.MaxLines + 1))))
        );

    [Fact]
    public void FfmpegLog_Mangled_NeverAnnouncesAFrameWithoutAFormat()
    {
        foreach (
            string text in Salad(
                "\n[Parsed_showinfo_3 @ 0x1] [info] n: 0",
                " pts:",
                " s:",
                " s:8x8",
                "\n[info]   Duration: ",
                " Video: ",
                " fps,",
                "[error]"
            )
        )
        {
            var log = new FfmpegLog();
            Array.ForEach(text.Split('\n'), line => log.Add(Encoding.UTF8.GetBytes(line)));
            log.End();
            Assert.True((!log.TryTakeTime(out _) || log.Format is not null) && log.StatedSeconds is null or > 0, text);
        }
    }

    [Theory]
    [InlineData("[info] Input #0, matroska,webm, from 'file:/ward/[error] take 2.mkv':")]
    [InlineData("[info]     title           : Bed Video: 5 fps, night")]
    [InlineData("[info]     comment         : exceeds specified max pixel count")]
    public void FfmpegLog_QuotingAFilesNameOrTags_TakesThemAsText(string line)
    {
        var log = new FfmpegLog();
        log.Add(Encoding.UTF8.GetBytes(line));
        log.Add("[info]   Stream #0:0: Video: ffv1, yuv420p, 64x48, 30 fps, 30 tbr, 1k tbn"u8);
        Assert.Equal((null, null, 30.0), (log.Error, log.Refusal, log.StatedFramesPerSecond));
    }

    [Fact]
    public void Container_OfRandomBytes_IsJudgedWithoutFailing()
    {
        Gen<string> starts = CameraKit.AnyOf("RIFF", "\0\0\0\bftyp", "\0\0\0\u0001ftyp", "\u001aE\u00df\u00a3", "");
        ILookup<bool, string> verdicts = Gen.Select(starts, Gen.Byte.Array[0, 64])
            .Cases(2000)
            .ToLookup(
                file =>
                    ContainerLength.IsCutShort(
                        new MemoryStream([.. Encoding.Latin1.GetBytes(file.Item1), .. file.Item2])
                    ),
                file => file.Item1
            );
        Assert.Contains("RIFF", verdicts[true]);
        Assert.DoesNotContain("", verdicts[true]);
    }

    [Theory]
    [InlineData("rtsp://nurse:hunter2@127.0.0.1:554/bed", "rtsp://127.0.0.1:554")]
    [InlineData("rtsp://127.0.0.1/user=admin&password=hunter2", "rtsp://127.0.0.1")]
    [InlineData("RTSP://nurse:hun@ter2@[::1]?key=hunter2", "RTSP://[::1]")]
    [InlineData("rtsp://nurse:123/hunter2@127.0.0.1/bed", "the stream")]
    [InlineData("http://nurse:hunter2@127.0.0.1/bed", "http://127.0.0.1")]
    public void Options_WithASecretInTheAddress_NeverShowIt(string source, string name)
    {
        var options = new CameraOptions { Source = source };
        Assert.Equal(name, options.ToString());
        Assert.DoesNotContain(options.Problems(), problem => problem.Contains("hunter2", StringComparison.Ordinal));
    }

    [Fact]
    public void Options_ThatCanNeverWork_ListEveryProblem() =>
        Assert.Equal(
            ["command", "width", "height", "mains_hz"],
            new CameraOptions
            {
                Source = "rpicam",
                Width = 800,
                Height = 601,
                MainsHz = 55,
                Command = ["x"],
            }
                .Problems()
                .Select(text => text.Split(' ')[0])
        );

    private static LineReader Lines(string text) => new(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    private static IEnumerable<string> Salad(params string[] words) =>
        Gen.OneOf(CameraKit.AnyOf(words), CameraKit.AnyOf(Numbers), Gen.String[0, 2])
            .Array[0, 30]
            .Select(parts => string.Concat(parts))
            .Cases(2000);
}
