namespace EdgeVitals.Core.Tracking;

/// <summary>
/// Decides which of a bed's faces is the patient's. Whoever was there first stays the patient, a face that was seen
/// beside theirs never becomes it, and a face that turns up while theirs is hidden must look like theirs. Where that
/// does not settle it, nobody is picked.
/// </summary>
internal sealed class PatientPicker
{
    /// <summary>
    /// A second face found this soon after the first was there all along, and either could be the patient.
    /// </summary>
    private const double FirstLookSeconds = 3;

    /// <summary>
    /// A stranger who stays alone for the first time is the new patient if the old one has left, or if they lie on the
    /// same pillow, as a patient who has turned over does. Anywhere else in the zone, beside a body that is still
    /// there, it takes the second.
    /// </summary>
    private const double SettleSeconds = 60,
        OutstaySeconds = 1800;

    /// <summary>
    /// Looks are forgotten this long after the last face and the body went: the bed may have changed hands.
    /// </summary>
    private const double MemorySeconds = 600;

    private Appearance? _patientLook,
        _visitorLook;
    private double _lastOccupied;
    private bool _isFirstPatient;

    public FaceTrack? Patient { get; private set; }

    /// <param name="bodyIsThere">Whether the patient's body is still in the bed, as far as is known.</param>
    public void Update(List<FaceTrack> tracks, bool bodyIsThere, double now)
    {
        if (now - _lastOccupied > MemorySeconds)
        {
            _patientLook = _visitorLook = null;
        }

        _lastOccupied = tracks.Count > 0 || bodyIsThere ? now : _lastOccupied;
        if (Patient is { IsApart: true })
        {
            // It was a poster, a clock or a visitor, and whoever was seen beside it may be the patient after all.
            Patient = null;
            _patientLook = _visitorLook = null;
            tracks.ForEach(track => track.IsVisitor = false);
        }

        if (Patient is null || !tracks.Contains(Patient))
        {
            _isFirstPatient = _patientLook is null;
            Patient = Pick(tracks, bodyIsThere, now);
        }
        else if (CountNear(tracks) > 1 && _isFirstPatient && now - Patient.FirstSeen < FirstLookSeconds)
        {
            Patient = null;
            _patientLook = null;
        }

        if (Patient is null)
        {
            return;
        }

        // Someone who leans in changes the tone that is measured, and the patient is to be known again once they have
        // gone.
        _patientLook =
            _patientLook is { } before && HasSomeoneBeside(Patient, tracks)
                ? before with
                {
                    Face = Patient.Look.Face,
                }
                : Patient.Look;
        foreach (FaceTrack track in tracks)
        {
            if (track != Patient && !Patient.IsDoubtful)
            {
                track.IsVisitor = true;
                _visitorLook = track.Look;
            }
        }
    }

    private static bool HasSomeoneBeside(FaceTrack patient, List<FaceTrack> tracks)
    {
        foreach (FaceTrack track in tracks)
        {
            if (track != patient && track.Face.DistanceTo(patient.Face) < (2 * patient.Face.Size) + track.Face.Size)
            {
                return true;
            }
        }

        return false;
    }

    private static int CountNear(List<FaceTrack> tracks)
    {
        int count = 0;
        foreach (FaceTrack track in tracks)
        {
            count += track.IsApart ? 0 : 1;
        }

        return count;
    }

    private FaceTrack? Pick(List<FaceTrack> tracks, bool bodyIsThere, double now)
    {
        if (_patientLook is not { } patient)
        {
            return CountNear(tracks) == 1 ? tracks.Find(track => !track.IsApart) : null;
        }

        FaceTrack? found = null;
        foreach (FaceTrack track in tracks)
        {
            double toPatient = track.Look.Difference(patient);

            // A visitor is known by looks alone, wherever they have moved to.
            double toVisitor = _visitorLook is { } visitor
                ? track.Look.Difference(
                    visitor with
                    {
                        Face = visitor.Face with { X = track.Face.X, Y = track.Face.Y },
                    }
                )
                : double.PositiveInfinity;
            bool returned = toPatient <= 1 && toPatient < toVisitor + 0.25;
            double wait = !bodyIsThere || track.Look.IsInThePlaceOf(patient) ? SettleSeconds : OutstaySeconds;
            bool settled = CountNear(tracks) == 1 && toVisitor > 1 && now - track.FirstSeen > wait;
            if (!track.IsVisitor && (returned || (settled && !track.IsApart)))
            {
                if (found is not null)
                {
                    return null;
                }

                found = track;
            }
        }

        return found;
    }
}
