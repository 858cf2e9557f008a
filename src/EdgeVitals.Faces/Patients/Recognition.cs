using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Patients;

internal sealed record EnrolledFace(string Patient, FacePrint Print);

/// <summary>Whose a face is, or why that is not said. A wrong name is worse than none.</summary>
internal sealed record Recognition(string? Patient, double? Distance, NoNameReason? Reason)
{
    /// <summary>
    /// dlib's own limit for one pair of faces. It is too loose to give a name, but what lies past it is another person.
    /// </summary>
    public const double OtherPersonDistance = 0.6;

    /// <summary>In video, the fewest frames that must give the same name.</summary>
    public const int LeastFrames = 3;

    /// <summary>
    /// The nearest strangers among 50 portraits lie 0.48 apart, and two pictures of one person at most 0.43.
    /// </summary>
    private const double SmallGalleryLimit = 0.45;

    /// <summary>
    /// Each enrolled face is one more chance for a stranger to match, so the limit tightens in a larger gallery.
    /// </summary>
    private const double SmallGallery = 50,
        TighteningPerTenfold = 0.04;

    /// <summary>How much further off the runner-up must be.</summary>
    private const double Margin = 0.06;

    /// <summary>
    /// Of a video's clear frames: those that must give the name, and those that may look like another person.
    /// </summary>
    private const double AgreeingShare = 2 / 3.0,
        StrangeShare = 0.1;

    public static Recognition None(NoNameReason reason) => new(null, null, reason);

    public static double LimitFor(int enrolled) =>
        SmallGalleryLimit - (TighteningPerTenfold * Math.Log10(Math.Max(1, enrolled / SmallGallery)));

    public static Recognition OfPicture(FacePrint print, IReadOnlyList<EnrolledFace> gallery)
    {
        (string Patient, double Distance)[] nearest =
        [
            .. gallery
                .Select(face => (face.Patient, Distance: face.Print.DistanceTo(print)))
                .OrderBy(pair => pair.Distance)
                .Take(2),
        ];
        if (nearest.Length == 0 || !(nearest[0].Distance <= LimitFor(gallery.Count)))
        {
            return None(NoNameReason.Unknown);
        }

        return nearest.Length > 1 && nearest[1].Distance - nearest[0].Distance < Margin
            ? None(NoNameReason.Ambiguous)
            : new Recognition(nearest[0].Patient, nearest[0].Distance, null);
    }

    /// <param name="prints">Of the clear frames; at least one.</param>
    public static Recognition OfFrames(IReadOnlyList<FacePrint> prints, IReadOnlyList<EnrolledFace> gallery)
    {
        Recognition[] frames = [.. prints.Select(print => OfPicture(print, gallery))];
        Recognition[] named = [.. frames.Where(frame => frame.Patient is not null).OrderBy(frame => frame.Distance)];
        if (named.Length == 0)
        {
            return frames.GroupBy(frame => frame).MaxBy(same => same.Count())!.Key;
        }

        Recognition median = named[named.Length / 2];
        FacePrint enrolled = gallery.First(face => face.Patient == median.Patient).Print;
        bool areEnough = named.Length >= Math.Max(LeastFrames, AgreeingShare * frames.Length);
        bool isOneName = named.All(frame => frame.Patient == median.Patient);
        bool isOnePerson =
            prints.Count(print => print.DistanceTo(enrolled) > OtherPersonDistance) <= StrangeShare * prints.Count;
        return areEnough && isOneName && isOnePerson ? median : None(NoNameReason.NoAgreement);
    }
}
