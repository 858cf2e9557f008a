using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// A reading for every tracked face, for a camera that moves from bed to bed. A face keeps its name for as long as it
/// is tracked.
/// </summary>
internal sealed class CrowdWatcher(Box zone, WardOptions options, IFaceDetector detector) : IZoneWatcher
{
    private static readonly string[] Names =
    [
        .. Enumerable.Range(1, WardOptions.MaxBeds).Select(number => $"face-{number}"),
    ];

    private readonly FaceRoster _roster = new(zone, detector, WardOptions.MaxBeds);
    private readonly ZoneLight _light = new(zone);
    private readonly CrowdMember?[] _subjects = new CrowdMember?[WardOptions.MaxBeds];

    /// <summary>
    /// The name that has a reading every second, face or no face, so that silence still has a reason.
    /// </summary>
    public static string FirstName => Names[0];

    public void Push(Frame frame)
    {
        _light.Update(frame);
        _roster.Update(frame);
        foreach (CrowdMember? subject in _subjects)
        {
            if (subject?.Track is { } track && _roster.Tracks.Contains(track))
            {
                subject.Push(frame, track);
            }
            else
            {
                subject?.Release();
            }
        }

        foreach (FaceTrack track in _roster.Tracks)
        {
            if (SlotOf(track) < 0)
            {
                (_subjects[SlotOf(null)] ??= new CrowdMember(zone, _roster, options)).Push(frame, track);
            }
        }
    }

    public void Read(long second, List<BedReading> readings)
    {
        for (int slot = 0; slot < _subjects.Length; slot++)
        {
            if (_subjects[slot] is { Track: not null } subject)
            {
                readings.Add(subject.Read(Names[slot], second, _light.Nobody));
            }
            else if (slot == 0)
            {
                readings.Add(
                    new BedReading(FirstName, second, _light.Nobody, _light.Nobody)
                    {
                        Presence = _light.IsDark ? Presence.Unknown : Presence.Empty,
                        Observation = Observation.OfSilence(FirstName, second, _light.Nobody.Status),
                    }
                );
            }
        }
    }

    public BedView? Describe(string bed, FrameFormat format)
    {
        int slot = Array.IndexOf(Names, bed);
        var view = new BedView { Bed = bed, Brightness = _light.Level };
        return slot < 0 ? null : _subjects[slot]?.Describe(view, format) ?? view;
    }

    private int SlotOf(FaceTrack? track)
    {
        for (int slot = 0; slot < _subjects.Length; slot++)
        {
            if (_subjects[slot]?.Track == track)
            {
                return slot;
            }
        }

        return -1;
    }
}
