using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Examining;

/// <summary>From what was seen of some faces to their examinations: named where that is sure, and then filed.</summary>
internal sealed class Examiner(Gallery gallery, TimeProvider time)
{
    /// <param name="scale">Pixels of the file along one of the frame's.</param>
    public List<ExaminationPayload> OfPhotograph(List<SeenFace> faces, int scale)
    {
        ExaminationRecord[] records =
        [
            .. faces.Select(face =>
                Findings.Of([face.Look]) with
                {
                    Time = time.GetUtcNow(),
                    Source = ExaminationSource.Photograph,
                }
            ),
        ];
        List<ExaminationPayload> examinations = gallery.NameAndFile(records, enrolled =>
            OneFaceEach(
                faces.Select(face =>
                    face.Look.Print is { } print
                        ? Recognition.OfPicture(print, enrolled)
                        : Recognition.None(face.Look.Flaw!.Value)
                )
            )
        );
        return
        [
            .. examinations.Zip(faces, (examination, face) =>
                examination with
                {
                    Landmarks = Findings.Landmarks(face.Mesh, scale),
                }
            ),
        ];
    }

    public List<ExaminationPayload> OfSeries(List<FaceSeries> people, ExaminationSource source, bool simulated = false)
    {
        ExaminationRecord[] records =
        [
            .. people.Select(person => person.Record(source, time.GetUtcNow()) with { Simulated = simulated }),
        ];
        List<ExaminationPayload> examinations = gallery.NameAndFile(records, enrolled =>
            OneFaceEach(people.Select(person => person.Recognise(enrolled)))
        );
        return
        [
            .. examinations.Zip(people, (examination, person) =>
                examination with
                {
                    Landmarks = Findings.Landmarks(person.LastMesh),
                }
            ),
        ];
    }

    /// <summary>If two people are given one name, one of them has it wrongly.</summary>
    private static IEnumerable<Recognition> OneFaceEach(IEnumerable<Recognition> recognitions)
    {
        Recognition[] all = [.. recognitions];
        return all.Select(one =>
            one.Patient is not null && all.Count(other => other.Patient == one.Patient) > 1
                ? Recognition.None(NoNameReason.Ambiguous)
                : one
        );
    }
}
