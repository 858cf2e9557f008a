using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Faces.Examining;

/// <summary>
/// Goes through a video as the daemon would with <c>beds: auto</c>, and gathers a series for each person in it.
/// </summary>
internal sealed class VideoSightings(FaceReader reader)
{
    /// <summary>A face is looked at often while it is new, and then once a second.</summary>
    private const double FirstPaceSeconds = 0.2,
        LaterPaceSeconds = 1;
    private const int FirstLooks = 15;

    /// <summary>
    /// Rates rest on up to this much of the past. After a cut to another person, they are still the first one's.
    /// </summary>
    private const double StaleRateSeconds = 30;

    private readonly Dictionary<string, Sighting> _present = [];
    private readonly List<Sighting> _all = [];

    public long FrameCount { get; private set; }

    /// <summary>In the order of their first appearance.</summary>
    public List<FaceSeries> Read(IFrameSource video, Settings settings)
    {
        using var detector = new BlazeFaceDetector();
        var ward = new Ward(settings.ToWardOptions() with { AllFaces = true }, detector);
        List<BedReading> readings = [];
        double lastTurn = double.NegativeInfinity;
        while (video.Read(CancellationToken.None) is { } frame)
        {
            using (frame)
            {
                FrameCount++;
                ward.Push(frame, readings);
                Take(readings);
                if (frame.TimeSeconds - lastTurn >= FirstPaceSeconds / 2)
                {
                    lastTurn = frame.TimeSeconds;
                    foreach (BedSettings place in BedList.AllFaces.Items)
                    {
                        Look(frame, ward.Describe(place.Id)!);
                    }
                }
            }
        }

        ward.Finish(readings);
        Take(readings);
        return People();
    }

    private static bool AreOnePerson(Sighting earlier, Sighting later) =>
        earlier.LastLook < later.FirstLook
        && earlier.Series.Prints.Count > 0
        && later.Series.Prints.Count > 0
        && FacePrint.Mean(earlier.Series.Prints).DistanceTo(FacePrint.Mean(later.Series.Prints))
            <= Recognition.LimitFor(1);

    private void Take(List<BedReading> readings)
    {
        foreach (BedReading reading in readings)
        {
            if (_present.TryGetValue(reading.Bed, out Sighting? sighting))
            {
                bool areOwn = reading.Second >= sighting.OwnRatesFrom;
                sighting.Series.AddSecond(areOwn ? reading.Pulse.Bpm : null, areOwn ? reading.Breathing.Bpm : null);
            }
        }

        readings.Clear();
    }

    private void Look(Frame frame, BedView place)
    {
        double now = frame.TimeSeconds;
        if (place.Face is null)
        {
            _present.Remove(place.Bed);
            return;
        }

        Sighting sighting = _present.GetValueOrDefault(place.Bed) ?? Begin(place.Bed, now, ownRatesFrom: 0);
        if (now - sighting.LastLook < (sighting.Series.LookCount < FirstLooks ? FirstPaceSeconds : LaterPaceSeconds))
        {
            return;
        }

        SeenFace? seen = reader.ReadTracked(frame, place);
        double? change = sighting.Series.Prints is [.., FacePrint last] ? seen?.Look.Print?.DistanceTo(last) : null;
        if (change > Recognition.OtherPersonDistance)
        {
            sighting = Begin(place.Bed, now, now + StaleRateSeconds);
        }

        sighting.Series.Add(seen);
        sighting.LastLook = now;
    }

    private Sighting Begin(string place, double now, double ownRatesFrom)
    {
        _all.Add(new Sighting(now, ownRatesFrom));
        return _present[place] = _all[^1];
    }

    /// <summary>
    /// Joins the sightings of someone who left the picture and came back, and drops those too short to be sure of a
    /// face.
    /// </summary>
    private List<FaceSeries> People()
    {
        List<Sighting> people = [];
        foreach (Sighting sighting in _all.Where(sighting => sighting.Series.LastMesh is not null))
        {
            if (people.Find(earlier => AreOnePerson(earlier, sighting)) is { } same)
            {
                same.Series.Append(sighting.Series);
                same.LastLook = sighting.LastLook;
            }
            else
            {
                people.Add(sighting);
            }
        }

        return [.. people.Select(person => person.Series).Where(series => series.LookCount >= Recognition.LeastFrames)];
    }

    /// <summary>One face for as long as it is tracked without a break. Times are in the video's seconds.</summary>
    private sealed class Sighting(double firstLook, double ownRatesFrom)
    {
        public FaceSeries Series { get; } = new();

        public double FirstLook => firstLook;

        public double LastLook { get; set; } = double.NegativeInfinity;

        public double OwnRatesFrom => ownRatesFrom;
    }
}
