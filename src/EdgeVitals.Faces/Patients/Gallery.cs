using System.Text.Json;
using EdgeVitals.Core;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using Microsoft.Data.Sqlite;

namespace EdgeVitals.Faces.Patients;

/// <summary>
/// The enrolled patients and their files, in <c>state_dir</c>. Every use first erases those whose time is up. No error
/// names a patient.
/// </summary>
internal sealed class Gallery(Settings settings, TimeProvider time)
{
    public const int MaxPatients = 500,
        MaxExaminations = 100;
    public const string NotEnrolled = "nobody is enrolled under that reference";

    public string Path { get; } = System.IO.Path.Combine(settings.StateDir, "faces.db");

    /// <summary>A closed folder must not pass for an empty one: <c>forget</c> would say that nobody is there.</summary>
    private bool Exists
    {
        get
        {
            try
            {
                _ = File.GetAttributes(Path);
                return true;
            }
            catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
            {
                return false;
            }
            catch (UnauthorizedAccessException closed)
            {
                throw new IOException($"user {Environment.UserName} may not open {Path}: use sudo", closed);
            }
        }
    }

    /// <summary>Stores the mean of some pictures of one face. A second enrolment keeps the patient's file.</summary>
    /// <returns>When it will be erased.</returns>
    /// <exception cref="InputException">It is refused.</exception>
    public DateTimeOffset Enrol(string patient, IReadOnlyList<FacePrint> prints)
    {
        if (prints.Any(one => prints.Any(other => one.DistanceTo(other) > Recognition.OtherPersonDistance)))
        {
            throw new InputException("the pictures do not all look like one person");
        }

        var face = new EnrolledFace(patient, FacePrint.Mean(prints));
        DateTimeOffset expires = time.GetUtcNow().AddDays(settings.Faces.KeepDays);
        return Use(database =>
        {
            if (WhyNot(face, prints, database.Faces()) is { } cause)
            {
                throw new InputException(cause);
            }

            database.Put(face, expires);
            return expires;
        });
    }

    /// <summary>Erases a patient's face and file. False if there was none.</summary>
    public bool Forget(string patient) => Exists && Use(database => database.Erase(patient));

    public void EraseExpired() => _ = Exists && Use(_ => true);

    /// <summary>
    /// Completes the examinations of one picture or video, and adds those that name a patient to that patient's file.
    /// </summary>
    /// <param name="recognise">Says whose each is, among the enrolled faces.</param>
    public List<ExaminationPayload> NameAndFile(
        IReadOnlyList<ExaminationRecord> records,
        Func<IReadOnlyList<EnrolledFace>, IEnumerable<Recognition>> recognise
    )
    {
        if (!Exists)
        {
            return [.. records.Zip(recognise([]), Named)];
        }

        return Use(database =>
            records
                .Zip(recognise(database.Faces()), (record, recognition) =>
                {
                    if (recognition.Patient is not { } patient)
                    {
                        return Named(record, recognition);
                    }

                    List<ExaminationRecord> earlier = database.Examinations(patient);
                    database.Add(patient, record, MaxExaminations);
                    return Named(record, recognition) with { Earlier = earlier };
                })
                .ToList()
        );
    }

    private static ExaminationPayload Named(ExaminationRecord record, Recognition recognition) =>
        new(record)
        {
            Patient = recognition.Patient,
            Distance = Json.Round(recognition.Distance, 3),
            Reason = recognition.Reason,
        };

    private static string? WhyNot(EnrolledFace face, IReadOnlyList<FacePrint> prints, List<EnrolledFace> enrolled)
    {
        EnrolledFace? before = enrolled.Find(other => other.Patient == face.Patient);
        double limit = Recognition.LimitFor(enrolled.Count);
        if (
            enrolled.Exists(other =>
                other != before && prints.Append(face.Print).Any(print => print.DistanceTo(other.Print) <= limit)
            )
        )
        {
            return "this face, or one too like it, is already enrolled under another reference";
        }

        // The file goes with the reference, so only a face that would be given this name may take it over.
        if (before is not null && before.Print.DistanceTo(face.Print) > limit)
        {
            return "that reference is enrolled with a face that is not surely this one: forget it first";
        }

        return before is null && enrolled.Count >= MaxPatients
            ? $"{MaxPatients} patients are enrolled already: forget one first"
            : null;
    }

    private T Use<T>(Func<GalleryDatabase, T> work)
    {
        try
        {
            using var database = new GalleryDatabase(Path);
            if (database.EraseExpired(time.GetUtcNow()))
            {
                // By itself, so that it stands even if the work is refused.
                database.Commit();
                return Use(work);
            }

            T result = work(database);
            database.Commit();
            return result;
        }
        catch (Exception problem) when (problem is SqliteException or InvalidDataException or JsonException)
        {
            throw new IOException($"cannot use {Path}: {problem.Message}", problem);
        }
    }
}
