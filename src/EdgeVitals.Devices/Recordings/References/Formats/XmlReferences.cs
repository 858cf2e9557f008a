using System.Globalization;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>A sports watch's TCX or GPX, and the oximeter's file of the LGI-PPGI dataset.</summary>
internal static class XmlReferences
{
    private const double LgiHz = 60;
    private const string LgiFrameTimes = "cv_camera_sensor_timer_stream_handler.xml";

    public static Reference Read(Stream stream, ReferenceSource source)
    {
        using var xml = new XmlRecords(stream, source);
        return xml.RootName switch
        {
            "TrainingCenterDatabase" => FromTrack(xml, source, point: "Trackpoint", time: "Time", rate: "HeartRateBpm"),
            "gpx" => FromTrack(xml, source, point: "trkpt", time: "time", rate: "hr"),
            _ => FromLgi(xml, source),
        };
    }

    private static Reference FromTrack(XmlRecords xml, ReferenceSource source, string point, string time, string rate)
    {
        source.RefuseBreathing("a watch's pulse");
        List<Sample> samples = [];
        int untimed = 0;
        foreach (IReadOnlyDictionary<string, string> fields in xml.Read(name => name == point))
        {
            // Points that hold only a position lie between those with a rate, and are no drop-outs.
            if (!fields.TryGetValue(rate, out string? bpm))
            {
                continue;
            }

            if (
                DateTimeOffset.TryParse(
                    fields.GetValueOrDefault(time),
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var moment
                )
            )
            {
                samples.Add(new Sample((moment - DateTimeOffset.UnixEpoch).TotalSeconds, Cells.Number(bpm)));
                source.CheckCount(samples.Count);
            }
            else
            {
                source.Warning = $"{source.Name}: left out {++untimed} of its points for want of a time";
            }
        }

        return samples.Count > 0
            ? SampledReferences.FromRates(source, source.FromClock(samples))
            : throw source.Problem("none of the points of its track has both a time and a heart rate");
    }

    /// <summary>Each record has the rate as value1 and the waveform as value2, and no time.</summary>
    private static Reference FromLgi(XmlRecords xml, ReferenceSource source)
    {
        bool wantsWaveform = source.Request.Column?.ToUpperInvariant() is "VALUE2" or "WAVEFORM";
        List<Sample> samples = [];
        foreach (
            IReadOnlyDictionary<string, string> fields in xml.Read(_ => true)
                .Where(fields => fields.ContainsKey("value2"))
        )
        {
            samples.Add(
                new Sample(
                    samples.Count / LgiHz,
                    Cells.Number(fields.GetValueOrDefault(wantsWaveform ? "value2" : "value1", ""))
                )
            );
            source.CheckCount(samples.Count);
        }

        if (samples.Count == 0)
        {
            throw source.Problem(
                "of XML, only TCX, GPX and LGI-PPGI's cms50_stream_handler.xml are read, and this is none; "
                    + "save it as CSV"
            );
        }

        // The oximeter was started before the camera and stopped with it, as pyVHR's loader has it.
        source.RefuseBreathing("LGI-PPGI's pulse");
        Sample[] aligned = ReferenceSource.Shift(
            samples,
            Math.Max(0, (samples.Count / LgiHz) - LastFrameSeconds(source) ?? 0)
        );
        return wantsWaveform
            ? BeatReferences.FromWaveform(source, aligned, ReferenceKind.Ppg)
            : SampledReferences.FromRates(source, aligned);
    }

    private static double? LastFrameSeconds(ReferenceSource source)
    {
        string path = Path.Combine(Path.GetDirectoryName(source.Name) ?? "", LgiFrameTimes);
        if (!File.Exists(source.Name) || !File.Exists(path))
        {
            return null;
        }

        using FileStream file = InputFile.Open(path);
        using var xml = new XmlRecords(file, new ReferenceSource(path, source.Request));
        return xml.Read(_ => true).Max(fields => Cells.Number(fields.GetValueOrDefault("value1", ""))) / 1000;
    }
}
