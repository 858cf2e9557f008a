using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Skin;

/// <summary>Some patches of a square of 6x6 that seem to pulse together.</summary>
/// <param name="Patches">A bit for each, row by row.</param>
internal readonly record struct SkinProposal(int Left, int Top, int PatchPixels, double Bpm, ulong Patches)
{
    public const int Side = 6;

    /// <summary>The smallest box that holds the patches.</summary>
    public Box Bounds
    {
        get
        {
            int left = Side,
                top = Side,
                right = 0,
                bottom = 0;
            for (int patch = 0; patch < Side * Side; patch++)
            {
                if (Has(patch))
                {
                    left = Math.Min(left, patch % Side);
                    top = Math.Min(top, patch / Side);
                    right = Math.Max(right, (patch % Side) + 1);
                    bottom = Math.Max(bottom, (patch / Side) + 1);
                }
            }

            return new Box(
                Left + (left * PatchPixels),
                Top + (top * PatchPixels),
                (right - left) * PatchPixels,
                (bottom - top) * PatchPixels
            );
        }
    }

    public SkinProposal With(int column, int row) => this with { Patches = Patches | (1UL << ((row * Side) + column)) };

    /// <summary>For a point within <see cref="Bounds"/>.</summary>
    public bool Contains(double x, double y) =>
        Has(((int)((y - Top) / PatchPixels) * Side) + (int)((x - Left) / PatchPixels));

    private bool Has(int patch) => ((Patches >> patch) & 1) == 1;
}
