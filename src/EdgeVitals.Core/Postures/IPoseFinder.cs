using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>Finds people's skeletons. A look costs as much as hundreds of frames, so it is made seldom.</summary>
public interface IPoseFinder
{
    /// <summary>False if the model is missing or damaged.</summary>
    bool IsAvailable { get; }

    /// <summary>Takes what it needs of the frame, and finishes the look: at once, or later on another thread.</summary>
    void Start(Frame frame, PoseLook look);
}
