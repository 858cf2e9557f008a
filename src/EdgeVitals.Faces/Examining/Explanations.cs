using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Examining;

/// <summary>Why a face is refused or not named, with what to do about it.</summary>
internal static class Explanations
{
    public const string SeveralFaces = "several faces are in the picture: only the patient's may be";

    public static string Of(NoNameReason reason) =>
        reason switch
        {
            NoNameReason.Unknown => "nobody who is enrolled looks like this",
            NoNameReason.Ambiguous => "more than one match is possible",
            NoNameReason.NoAgreement => "the frames do not agree on a name",
            NoNameReason.TooSmall =>
                $"the face is too small: it must be {FaceQuality.LeastWidthPixels} pixels wide, so move closer",
            NoNameReason.CutOff => "the face is cut off by the picture's edge",
            NoNameReason.BadLight => "the face is too dark or washed out: change the light",
            NoNameReason.Blurred => "the face is blurred: focus, and hold still",
            NoNameReason.TurnedAway => "the face is turned away: it must look towards the camera",
            NoNameReason.Covered => "the mouth and cheeks seem covered, as by a mask",
            _ => "no face was found",
        };
}
