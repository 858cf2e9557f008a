using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>Judges whether falls and bed exits can be seen.</summary>
internal static class FallChecks
{
    /// <param name="modelFault">Why the pose model cannot be used; null if it can.</param>
    public static IEnumerable<Finding> Of(IReadOnlyList<BedSettings> beds, string? modelFault)
    {
        foreach (BedSettings bed in beds.Where(bed => bed.Outline is null && bed.BedExit != BedExit.Off))
        {
            yield return Finding.Fail(
                "falls",
                $"{bed.Id}: bed_exit is set, but sitting up and falls are seen only with an outline. Give the bed one."
            );
        }

        string[] outlined = [.. beds.Where(bed => bed.Outline is not null).Select(bed => bed.Id)];
        if (outlined.Length == 0)
        {
            yield return Finding.Skip("falls", "no bed has an outline");
        }
        else if (modelFault is null)
        {
            yield return Finding.Pass("falls", $"the pose model watches {string.Join(", ", outlined)}");
        }
        else
        {
            yield return Finding.Fail(
                "falls",
                $"no pose model, so posture is unknown and falls are seen by motion alone: {modelFault}. "
                    + "Install the package again."
            );
        }
    }
}
