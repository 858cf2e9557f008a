using System.ComponentModel.DataAnnotations;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>The <c>faces</c> section: enrolling, recognising and examining.</summary>
internal sealed record FacesSettings
{
    /// <summary>For the daemon. The command line's face commands need no setting.</summary>
    public bool Enabled { get; init; }

    [Range(1, 3650)]
    public int KeepDays { get; init; } = 30;

    /// <summary>Null: the folder that the package edgevitals-faces puts beside the program.</summary>
    [FilePath]
    public string? ModelsDir { get; init; }

    public void Check(BedList beds, SettingsProblems problems)
    {
        if (Enabled && beds.Items.All(bed => bed.Site != Site.Face))
        {
            problems.Add("faces.enabled", "needs a bed with `site: face`");
        }
    }
}
