using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// One face of a crowd, with the chest below it. They are measured for as long as the face is tracked.
/// </summary>
internal sealed class CrowdMember(Box zone, FaceRoster roster, WardOptions options)
{
    /// <summary>The chest is looked for anew once the face has gone this many widths, or turned this far.</summary>
    private const double SlackWidths = 0.6,
        SlackRadians = 0.7;

    /// <summary>Watching a new place allocates, so a face must first have stayed this long.</summary>
    private const double StaySeconds = 1;

    private const double BodyWidths = 5;

    private readonly FacePulse _pulse = new(roster, options, calibrator: null);
    private readonly BedState _state = new();
    private BodyMonitor? _body;
    private Face? _anchor;
    private double _anchoredAt;

    public FaceTrack? Track => _pulse.Track;

    public void Release()
    {
        _pulse.Release();
        _anchor = null;
        _body = null;
    }

    public void Push(Frame frame, FaceTrack track)
    {
        _pulse.Push(frame, track);
        Face face = track.Face;
        bool hasMoved =
            _anchor is not { } anchor
            || face.DistanceTo(anchor) > SlackWidths * face.Size
            || face.TurnFrom(anchor) > SlackRadians;
        if (hasMoved || IsSomeoneOverTheChest(face))
        {
            _anchor = face;
            _anchoredAt = frame.TimeSeconds;
            _body = null;
        }
        else if (frame.TimeSeconds - _anchoredAt >= StaySeconds)
        {
            if (_body is null)
            {
                _state.Remember(default);
                _body = new BodyMonitor(BodyPlan.Chest(face, BodyWidths).Within(zone), outline: null, _state);
            }

            _body.Push(frame);
        }
    }

    /// <param name="absent">What to say when this person is not seen.</param>
    public BedReading Read(string bed, long second, Vital absent)
    {
        Face face = Track!.Face;
        var waiting = Vital.Silent(IsSomeoneOverTheChest(face) ? VitalStatus.Ambiguous : VitalStatus.Acquiring);
        var seen = new Observation(
            bed,
            second,
            VitalFinding.Of(_pulse.Read(absent, _body?.Breathing.RecentBpm)),
            VitalFinding.Of(waiting)
        );
        return _state.Take(_body?.Observe(seen, face, skin: null) ?? seen) with
        {
            Presence = Presence.InBed,
            IsPatientExpected = true,
        };
    }

    public BedView Describe(BedView view, FrameFormat format)
    {
        BlockSet chest = _body?.Breathing.Place.Chest ?? default;
        return _pulse.Describe(
            chest.IsEmpty ? view : view with { Chest = Zone.Of(_body!.Field.Grid.BoundsOf(chest), format) },
            format
        );
    }

    /// <summary>Whether another face, or the chest below it, lies where this chest is watched.</summary>
    private bool IsSomeoneOverTheChest(Face face)
    {
        foreach (FaceTrack other in roster.Tracks)
        {
            for (int down = 0; down <= 2 && other != Track; down++)
            {
                (double x, double y) = other.Face.Point(0, down);
                (double across, double along) = face.Locate(x, y);
                if (Math.Abs(across) < 2.4 && along is > 0 and < 3.9)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
