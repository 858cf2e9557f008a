using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Recordings.References;
using static EdgeVitals.Devices.Tests.Recordings.ReferenceKit;

namespace EdgeVitals.Devices.Tests.Recordings;

/// <summary>References in the shapes that devices, spreadsheets and datasets give them.</summary>
public class ReferenceShapesTests
{
    private const string Tcx =
        "  <?xml version=\"1.0\"?><TrainingCenterDatabase xmlns=\"urn:x\">"
        + "<Lap><AverageHeartRateBpm><Value>99</Value></AverageHeartRateBpm>"
        + "<Trackpoint><Time>2025-03-06T23:59:59Z</Time><HeartRateBpm><Value>70</Value></HeartRateBpm></Trackpoint>"
        + "<Trackpoint><Time>2025-03-07T00:00:00Z</Time></Trackpoint>"
        + "<Trackpoint><Time>2025-03-07T01:00:01+01:00</Time>"
        + "<HeartRateBpm><Value>80</Value></HeartRateBpm></Trackpoint>"
        + "</Lap></TrainingCenterDatabase>";

    private const string Gpx =
        "<gpx xmlns:x=\"urn:x\"><metadata><time>2025-03-06T09:00:00Z</time></metadata><trk>"
        + "<trkpt><time>2025-03-06T10:00:00Z</time><extensions><x:hr>70</x:hr></extensions></trkpt>"
        + "<trkpt><time>2025-03-06T10:00:02Z</time><extensions><x:hr>80</x:hr></extensions></trkpt></trk></gpx>";

    private const string Pure = """
        { "/FullPackage": [
            { "Timestamp": 1392643992000000000, "Value": { "pulseRate": 65, "waveform": 1 } },
            { "Timestamp": 1392643995000000000, "Value": { "pulseRate": 80, "waveform": 2 } } ],
          "/Image": [ { "Timestamp": 1392643993000000000 } ] }
        """;

    public static TheoryData<string, string> SeventyToEighty =>
        new()
        {
            { "t,HR (min),HR (max),HR (mean)\n0,60,90,70\n2,60,90,80\n", "" },
            { "t,hr_min,hr_max,hr_avg\n0,60,90,70\n2,60,90,80\n", "" },
            { "Time (min);MinHR;Max. HR;AvgHR\n0;60;90;70\n0,033333333333;60;90;80\n", "" },
            {
                "Date/Time,Min (count/min),Max (count/min),Avg (count/min)\n"
                    + "2025-03-06 10:00:00,60,90,70\n2025-03-06 10:00:02,60,90,80\n",
                ""
            },
            { "t,HR (%),Puls (1/min)\n0,40,70\n2,45,80\n", "" },
            { "t,HR (min),HR (max)\n0,60,70\n2,60,80\n", "--column max" },
            {
                "record.timestamp[s],record.cadence[rpm],record.heart_rate[bpm]\n1110000000,90,70\n1110000002,90,80\n",
                ""
            },
            { "t,Pulse 1,SpO2 1\n0,70,97\n2,80,97\n", "" },
            { "t,Pulse 1,Pulse 2\n0,50,70\n2,50,80\n", "--column pulse 2" },
            { "t,Pulse,Pulse\n0,50,70\n2,50,80\n", "--column 3" },
            { "Zeitpunkt,Schläge\n10:00:00,70\n10:00:02,80\n", "--column schläge" },
            { "0,97,70\n1,97,75\n2,97,80\n", "--column 3" },
            { "Date,Average HR\n6 March,99\nt,bpm\n0,70\n2,80\n", "" },
            { "Mean HR\n0,70\n2,80\n", "" },
            { "time,bpm\n45722.5409722222,70\n45722.5409837963,75\n45722.5409953704,80\n", "" },
            { "Datum;Puls\n45722,5409722222;70\n45722,5409837963;75\n45722,5409953704;80\n", "" },
            { "time,bpm\n0.9999884259,70\n0,75\n0.0000115741,80\n", "" },
            { "45722.5409722222,70\n45722.5409953704,80\n", "" },
            { "1741255200000,70\n1741255202000,80\n", "" },
            { "t,bpm\n0,70\n2000,80\n", "--time-unit ms" },
            { "t (s),bpm\n0,70\n2,80\n", "--time-unit ms" },
            { "0,70\n60,80\n", "--time-unit frames --fps 30" },
            { "Frame no.,bpm\n0,70\n50,80\n", "--fps 25" },
            { "PULSE,SPO2\n70,98\n75,98\n80,98\n", "--time-unit s" },
            { "counter,PULSE\n0,70\n1000,75\n2000,80\n", "--time-unit ms" },
            { "70\n75\n80\n", "--time-unit s" },
            { "2013-02-20 17:55:19\n1.0\n70\n75\n80\n", "" },
            { "# Exported: 2025-03-06\n1741265940.0,\n1.0,\n70,\n75,\n80,\n", "" },
            { "NaN,65\n0,70\n1,75\n2,80\n3,85\n4,90\n", "" },
            { Tcx, "" },
            { Gpx, "" },
            { Pure, "" },
        };

    /// <summary>Ten beats at 75 a minute, a gap, and ten at 60 from 30 s on.</summary>
    private static (double Time, double Interval)[] Beats =>
        [
            .. Enumerable.Range(1, 10).Select(i => (0.8 * i, 0.8)),
            .. Enumerable.Range(1, 10).Select(i => (30.0 + i, 1.0)),
        ];

    [Theory]
    [InlineData("beats-per-minute.csv", ReferenceKind.Rates, "")]
    [InlineData("gtdump.xmp", ReferenceKind.Rates, "")]
    [InlineData("milliseconds.csv", ReferenceKind.Rates, "--time-unit ms")]
    [InlineData("min-max-avg.csv", ReferenceKind.Rates, "")]
    [InlineData("no-times.csv", ReferenceKind.Rates, "--time-unit s")]
    [InlineData("pure.json", ReferenceKind.Rates, "")]
    [InlineData("pure.json", ReferenceKind.Ppg, "--column waveform")]
    [InlineData("time-and-interval.ibi", ReferenceKind.Intervals, "")]
    [InlineData("watch.tcx", ReferenceKind.Rates, "")]
    [InlineData("wristband-BVP.csv", ReferenceKind.Ppg, "")]
    [InlineData("wristband-HR.csv", ReferenceKind.Rates, "")]
    [InlineData("wristband-IBI.csv", ReferenceKind.Intervals, "")]
    public void Open_EachDevicesExport_GivesTheRatesOfThePlainTable(string file, ReferenceKind kind, string flags)
    {
        string path = Path.Combine(Repository.Root, "tests/EdgeVitals.Devices.Tests/Recordings/Exports/devices", file);
        ReferenceFile read = ReferenceReader.Open(path, Asking(flags));
        Reference reference = Assert.Single(read.References);
        Assert.Equal((kind, null, null), (reference.Kind, read.Warning, read.CheckTimeUnit(120, 30)));
        // A rate from beats needs 4 s of them on both sides.
        Assert.All(Enumerable.Range(4, 112), t => Assert.Equal(70 + (t / 10.0), reference.RateAt(t) ?? 0, 0.51));
        Assert.Null(reference.RateAt(130));
    }

    [Theory]
    [MemberData(nameof(SeventyToEighty))]
    public void Read_RatesInAnyShape_AreTheSame(string text, string flags) =>
        Assert.Equal(
            [70, 72.5, 80],
            new[] { 0, 0.5, 2 }.Select(Read(text, flags).RateAt).Select(bpm => Math.Round(bpm ?? 0, 3))
        );

    [Theory]
    [InlineData("", "{0}\t{1}", 1, 1)]
    [InlineData("", "{0},{1}", 1, 1000)]
    [InlineData("", "{1};{0};97", 1000, 1000)]
    [InlineData("1741265940.000000, IBI\n", "{0},{1}", 1, 1)]
    [InlineData("time,rr\n", "{0},{1}", 1000, 1000)]
    [InlineData("beat at,ibi\n", "{0},{1}", 1, 1000)]
    [InlineData("", "{0}", 1, 1)]
    public void Read_TimesBesideIntervals_PutsTheBeatsAtThoseTimes(
        string header,
        string row,
        int timeScale,
        int intervalScale
    )
    {
        Reference reference = Read(
            header
                + Lines(Beats.Length, i =>
                    string.Format(null, row, Beats[i].Time * timeScale, Beats[i].Interval * intervalScale)
                )
        );
        Assert.Equal(
            [75, null, 60],
            new[] { 4.0, 20, 36 }.Select(time => reference.RateAt(time) is { } bpm ? Math.Round(bpm, 3) : (double?)null)
        );
    }

    [Fact]
    public void Read_AWristbandOnTheRecordingsClock_StartsWithTheRecording()
    {
        using var file = new MemoryStream("1741265940.0\n1.0\n60\n65\n70\n75\n"u8.ToArray());
        Assert.Equal(
            70,
            ReferenceReader
                .Read(file, "HR.csv", new ReferenceRequest(RecordingStartSeconds: 1741265942))
                .References[0]
                .RateAt(0)
        );
    }

    [Fact]
    public void Read_AWaveformCalledPulse_IsNotTakenForRates() =>
        Assert.Equal(
            90,
            Read("t,pulse\n" + Lines(600, i => $"{i / 60.0},{60 + (30 * Math.Sin(Math.Tau * i / 40))}")).RateAt(5) ?? 0,
            0.5
        );

    [Theory]
    [InlineData(30, 1, 3600, "--time-unit frames")]
    [InlineData(30, 30, 3600, "--time-unit frames")]
    [InlineData(null, 1, 3000, "--time-unit frames")]
    [InlineData(30, 100, 120_000, "--time-unit ms")]
    [InlineData(30, 40, 30_000, "--time-unit ms")]
    [InlineData(30, 0.02, 2, "--time-unit min")]
    public void TimesWithoutAUnit_ThatFitTheRecordingInAnother_AreRefused(
        int? rate,
        double step,
        double span,
        string flag
    )
    {
        ReferenceFile file = ReadFile(
            Encoding.UTF8.GetBytes("t,bpm\n" + Lines((int)(span / step) + 1, i => $"{i * step},70"))
        );
        Assert.Contains(
            flag,
            Assert.Throws<InputException>(() => file.CheckTimeUnit(120, rate)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("t", 300, false)]
    [InlineData("t", 2000, true)]
    [InlineData("t (s)", 3600, false)]
    public void TimesInSeconds_AreDoubtedOnlyWithoutAUnitAndFarPastTheRecording(string heading, int rows, bool warns) =>
        Assert.Equal(
            warns,
            ReadFile(Encoding.UTF8.GetBytes($"{heading},bpm\n" + Lines(rows, i => $"{i},70"))).CheckTimeUnit(120, 30)
                is not null
        );

    [Theory]
    [InlineData(
        "t,Pulse 1,Pulse 2\n0,70,80\n",
        "",
        "\"Pulse 1\", \"Pulse 2\" could be the reference; choose one with --column"
    )]
    [InlineData("t,Pulse (left),Pulse (right)\n0,70,80\n", "", "--column")]
    [InlineData("t,HR min,HR max\n0,60,90\n", "", "no mean")]
    [InlineData("t,bpm\n0,70\n", "--column spo2", "is none of \"t\", \"bpm\"")]
    [InlineData("PULSE,SPO2\n70,98\n", "", "--time-unit")]
    [InlineData("0,70\n1000,71\n", "", "--time-unit")]
    [InlineData("t_ms;bpm\n800;70\n900;70\n1.000;70\n", "", "without thousands separators")]
    [InlineData("frame,bpm\n0,70\n1,71\n", "", "--fps")]
    [InlineData("t,hr\n0,857\n1,850\n2,860\n", "", "look like R-R intervals")]
    [InlineData("857\n850\n860\n", "--vital breathing", "R-R intervals, and no breathing")]
    [InlineData("1,857\n2,850\n3,860\n4,855\n5,851\n", "", "--column 2 if it counts the beats")]
    [InlineData("300\n514\n730\n945\n1160\n", "", "times of beats, give --time-unit")]
    [InlineData("t,bpm\n0,0\n1,--\n", "", "only drop-outs")]
    [InlineData("1741265940.0\n4.0\n33.1\n33.2\n", "", "temperature")]
    [InlineData("{\"hr\":[70]}", "", "only the PURE dataset's")]
    [InlineData("{\"/FullPackage\":[", "", "JSON is damaged")]
    [InlineData("<?xml version=\"1.0\"?><a><b>1</b></a>", "", "only TCX, GPX")]
    [InlineData(
        "<?xml version=\"1.0\"?><!DOCTYPE gpx [<!ENTITY a \"70\">]><gpx><hr>&a;</hr></gpx>",
        "",
        "XML is damaged"
    )]
    [InlineData("%PDF-1.4\n1 0 obj\n", "", "PDF")]
    [InlineData("PK\u0003\u0004", "", "ZIP archive or a workbook")]
    public void Read_WhatIsLeftOpen_IsRefusedWithItsTrueCause(string text, string flags, string cause) =>
        AssertRefused(Encoding.UTF8.GetBytes(text), flags, cause);

    [Theory]
    [InlineData(0, 256)]
    [InlineData(100, 256)]
    [InlineData(3000, 256)]
    [InlineData(0, 128)]
    public void Read_BinaryDataBehindAnyText_IsCalledBinary(int textBytes, int values)
    {
        var random = new Random(1);
        AssertRefused(
            [
                .. Enumerable.Repeat((byte)'a', textBytes),
                .. Enumerable.Range(0, 5000).Select(_ => (byte)(255 - random.Next(values))),
            ],
            "",
            "binary"
        );
    }

    [Fact]
    public void Read_XmlOverItsDepth_IsRefused() =>
        AssertRefused(
            Encoding.UTF8.GetBytes("<?xml version=\"1.0\"?>" + Lines(100, _ => "<a>")),
            "",
            "limit of 64 levels"
        );

    [Theory]
    [InlineData(false, 60)]
    [InlineData(true, 80)]
    public void Open_LgisOximeter_EndsWithTheCameraIfItsTimesLieBeside(bool hasFrameTimes, double firstBpm)
    {
        using var folder = new TempFolder();
        string path = folder.Write(
            "cms50_stream_handler.xml",
            Lgi(300, i => $"<value1>{(i < 120 ? 60 : 80)}</value1><value2>50</value2>")
        );
        _ = hasFrameTimes
            ? folder.Write("cv_camera_sensor_timer_stream_handler.xml", Lgi(76, i => $"<value1>{i * 40}</value1>"))
            : "";
        Reference reference = ReferenceReader.Open(path).References[0];
        Assert.Equal((firstBpm, 80), (reference.RateAt(0), reference.RateAt(2.5)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--column 2 --time-unit ms")]
    [InlineData("--vital breathing --time-unit frames --fps 30")]
    public void Read_AnyDamagedShape_GivesPossibleRatesOrIsRefused(string flags)
    {
        string[] files =
        [
            .. SeventyToEighty.Select(row => (string)row[0]),
            Lgi(3, _ => "<value1>70</value1><value2>5</value2>"),
            Lines(8, i => $"{i * 0.8},0.8"),
            Lines(8, i => $"{i * 0.8}"),
            Lines(8, i => $"{i * 16},70,99,50"),
            "1741265940\n64\n" + Lines(200, i => $"{i % 40}"),
            "t,resp\n" + Lines(150, i => $"{i * 0.2},{i % 15}"),
        ];
        Damage.Try(files, cases: 1500, read: bytes =>
            Assert.All(ReadFile(bytes, flags).References, reference =>
                Assert.All(new[] { -1, 0, 0.7, 2, 1e9 }, time => Assert.InRange(reference.RateAt(time) ?? 70, 2, 300))
            )
        );
    }

    [Theory]
    [InlineData("frame,r,g,b\n7,1,1,1\n8,2,2,2\n", null)]
    [InlineData("r,g,b\n1,1,1\n2,2,2\n", null)]
    [InlineData("t,r,g,b\n0,1,1,1\n40,2,2,2\n", TimeUnit.Milliseconds)]
    [InlineData("time,r,g,b\n45722.5409722222,1,1,1\n45722.5409726852,2,2,2\n", null)]
    public void Trace_TimedInFramesMillisecondsOrSerialDates_HasItsTrueTimes(string text, TimeUnit? unit)
    {
        using var log = new SampleLog(
            new TextLines(new MemoryStream(Encoding.UTF8.GetBytes(text)), "trace"),
            new TimeOptions(unit, 25)
        );
        Assert.Equal([0, 0.04], log.Samples().Select(sample => sample.TimeSeconds));
    }

    private static string Lgi(int count, Func<int, string> fields) =>
        "<?xml version=\"1.0\"?>\n<cereal>\n"
        + $"{Lines(count, i => $"<value{i}>\n<value0>{i}</value0>{fields(i)}\n</value{i}>")}</cereal>";
}
