using EdgeVitals.Core.Breathing;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Skin;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// A bed's pulse: from the patient's face if that gives one, and else from whatever bare skin lies near their chest.
/// </summary>
internal sealed class PatientPulse
{
    /// <summary>The patient and three visitors.</summary>
    private const int MaxFaces = 4;

    /// <summary>Other skin is tried once a face has given no number for this long.</summary>
    private const int SilentFaceSeconds = 15;

    /// <summary>
    /// Skin that pulses for this long with no chest to be found is the patient's. In grey, a blinking lamp could pass
    /// for it.
    /// </summary>
    private const int ChestWaitSeconds = 20;

    /// <summary>A head or an arm lies within this many blocks of the chest's own.</summary>
    private const int ReachBlocks = 3;

    /// <summary>
    /// A pulse that goes when the light falls under this share of what it was has gone with the light.
    /// </summary>
    private const double DimmedShare = 0.6;

    private readonly FaceRoster _roster;
    private readonly PatientPicker _picker = new();
    private readonly FacePulse _face;
    private readonly BareSkinPulse _bareSkin;
    private readonly BodyMonitor _body;
    private readonly BedState _state;
    private readonly bool _isWholeFace;
    private int _silentFaceSeconds;
    private double _levelAtLastNumber;
    private PulseSource _source;

    public PatientPulse(
        Box zone,
        WardOptions options,
        IFaceDetector detector,
        Calibrator calibrator,
        BodyMonitor body,
        BedState state
    )
    {
        _roster = new FaceRoster(zone, detector, MaxFaces, options.Beds.Count);
        _face = new FacePulse(_roster, options, calibrator);
        _bareSkin = new BareSkinPulse(body.Field, options.Method);
        _body = body;
        _state = state;
        _isWholeFace = options.Region == FaceRegion.Face;
    }

    private enum PulseSource
    {
        None,
        Face,
        BareSkin,
    }

    public Face? Face => _picker.Patient?.Face;

    /// <summary>Where the last second's number was read; null if it had none.</summary>
    public Box? Skin =>
        _source switch
        {
            PulseSource.Face => Face is { } face ? Box.Square(face.X, face.Y, face.Size / 2) : null,
            PulseSource.BareSkin => _bareSkin.Patch,
            _ => null,
        };

    private BlockGrid Grid => _body.Field.Grid;

    private ChestPlace Place => _body.Breathing.Place;

    public void Push(Frame frame, bool isMotionStep)
    {
        _roster.Update(frame);
        _picker.Update(_roster.Tracks, _state.IsPatientExpected, frame.TimeSeconds);
        if (_picker.Patient is { } patient)
        {
            _face.Push(frame, patient);
        }
        else
        {
            _face.Release();
        }

        _bareSkin.Push(frame, isMotionStep);
    }

    /// <summary>Call once a second.</summary>
    public Vital Read(ZoneLight light)
    {
        MarkFacesApart();
        Vital face = _face.Read(
            _picker.Patient is null && _roster.Tracks.Count > 0 ? Vital.Silent(VitalStatus.Ambiguous) : light.Nobody,
            _body.Breathing.RecentBpm
        );
        _silentFaceSeconds = face.Bpm is null && _picker.Patient is not null ? _silentFaceSeconds + 1 : 0;
        Vital? bare = _bareSkin.Read(SkinToSearch(face), Place.Bpm);

        // A change of skin gets a second without a number, as any jump does.
        PulseSource before = _source;
        bool isOverdue =
            _bareSkin.SecondsWithNumbers > ChestWaitSeconds && (_state.IsPatientExpected || _bareSkin.IsInColour);
        bool hasBareNumber = bare?.Bpm is not null && (Place.DepthPixels > 0 || isOverdue);
        _source =
            face.Bpm is not null ? PulseSource.Face
            : hasBareNumber ? PulseSource.BareSkin
            : PulseSource.None;
        if (_source != PulseSource.None && before != PulseSource.None && _source != before)
        {
            return Vital.Silent(VitalStatus.Acquiring);
        }

        if (_source != PulseSource.None)
        {
            _levelAtLastNumber = light.Level;
            return _source == PulseSource.Face ? face : bare!.Value;
        }

        Vital silence = _picker.Patient is null && bare is { Bpm: null } reason ? reason : face;
        bool isDimmed = silence.Status == VitalStatus.WeakSignal && light.Level < DimmedShare * _levelAtLastNumber;
        return isDimmed ? Vital.Silent(VitalStatus.LowLight) : silence;
    }

    public BedView Describe(BedView view, FrameFormat format) =>
        _source == PulseSource.BareSkin ? _bareSkin.Describe(view) : _face.Describe(view, format);

    private void MarkFacesApart()
    {
        foreach (FaceTrack track in _roster.Tracks)
        {
            BlockSet blocks = Grid.Under(Box.Square(track.Face.X, track.Face.Y, track.Face.Size / 2));
            bool isFar =
                Place.DepthPixels > 0 && !Place.HasMoved && !BodyPlan.Belongs(track.Face, Grid.CentreOf(Place.Chest));

            // A visitor's face may have been picked in the moment before their movement was known for a visitor's.
            track.WasHereFirst |= track == _picker.Patient && blocks.ShareIn(_body.Movements.Visited) < 0.5;
            bool cameIn = Place.IsKnown && !track.WasHereFirst && blocks.ShareIn(_body.Movements.Covered) >= 0.5;
            track.IsApart = cameIn || isFar || (track.IsApart && Place.HasMoved && !blocks.Overlaps(Place.Area));
        }
    }

    /// <summary>Empty while a face serves, or nobody is there.</summary>
    private BlockSet SkinToSearch(Vital face)
    {
        bool isFaceUseless =
            _silentFaceSeconds > SilentFaceSeconds && face.Status != VitalStatus.Ambiguous && Place.DepthPixels > 0;
        if (!_isWholeFace || _state.Presence == Presence.Empty || (_picker.Patient is not null && !isFaceUseless))
        {
            return default;
        }

        BlockSet strangers =
            Grid.Grow(_body.Movements.Covered) | (Grid.Grow(_body.Breathing.Others, ReachBlocks) - Place.Area);
        foreach (FaceTrack track in _roster.Tracks)
        {
            if (track != _picker.Patient)
            {
                strangers |= Grid.Under(Box.Square(track.Face.X, track.Face.Y, 2 * track.Face.Size));
            }
        }

        return (Place.DepthPixels > 0 ? Grid.Grow(Place.Chest, ReachBlocks) : Grid.All - Grid.Rim) - strangers;
    }
}
