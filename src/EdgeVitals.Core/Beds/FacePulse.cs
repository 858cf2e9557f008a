using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>The pulse of one tracked face.</summary>
internal sealed class FacePulse
{
    private readonly FaceRoster _roster;
    private readonly PulseMonitor _pulse;
    private readonly SkinSampler _skin;

    public FacePulse(FaceRoster roster, WardOptions options, Calibrator? calibrator)
    {
        _roster = roster;
        _pulse = new PulseMonitor(Site.Face, SkinSampler.GridSide, options.Method, calibrator);
        _skin = new SkinSampler(_pulse, options.Region);
    }

    public FaceTrack? Track { get; private set; }

    /// <summary>Forgets the face, so that the next starts afresh.</summary>
    public void Release() => Track = null;

    public void Push(Frame frame, FaceTrack track)
    {
        // While another face is touching this one its colour would get into the window, so the window starts when they
        // part.
        if (track != Track || _roster.IsCrowded(track))
        {
            _skin.Start(frame, track.Face);
        }

        _skin.Sample(frame, track);
        Track = track;
    }

    /// <param name="absent">What to say when the face is not seen.</param>
    public Vital Read(Vital absent, double? breathingBpm)
    {
        if (Track is null)
        {
            return absent;
        }

        Vital pulse = _pulse.Read(breathingBpm);
        bool isCrowded = _roster.IsCrowded(Track);
        if (!Track.IsDoubtful && !isCrowded)
        {
            return pulse;
        }

        return absent.Status == VitalStatus.LowLight
            ? absent
            : Vital.Silent(isCrowded ? VitalStatus.Ambiguous : VitalStatus.Motion);
    }

    public BedView Describe(BedView view, FrameFormat format) =>
        Track is null
            ? view
            : _pulse.Describe(
                view with
                {
                    Face = Zone.Of(SkinSampler.GridOf(Track.Face), format),
                    FaceWidthPixels = Track.Face.Size,
                    TrackedFace = Track.Face,
                }
            );
}
