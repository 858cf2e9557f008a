using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Where a patient's breathing was last read, and what it was like. Nothing that breathes elsewhere is theirs.
/// </summary>
internal sealed class ChestPlace(BlockGrid grid)
{
    /// <summary>A codec's key frames move a still picture by less than this.</summary>
    public const float LeastPixels = 0.06f;

    /// <summary>The present depth follows about this many seconds with a rate.</summary>
    private const float DepthSeconds = 20;

    private UsualSize _usual;

    /// <summary>Empty if no chest has been found.</summary>
    public BlockSet Chest { get; private set; }

    /// <summary>Where the chest can be now: around where it was, and wherever the body has moved since.</summary>
    public BlockSet Area { get; private set; }

    /// <summary>Whether the body has moved, or been covered, since the chest was last found.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>That of the latest breaths; 0 until a rate has been read.</summary>
    public float DepthPixels { get; private set; }

    /// <summary>That of this posture's breaths before they began to fade, if they do.</summary>
    public float UsualDepthPixels => _usual.Pixels;

    public double Bpm { get; private set; }

    /// <summary>Whether the camera is moving.</summary>
    public bool IsShaken { get; set; }

    /// <summary>Whether it was lately seen to lie still, as it does between slow breaths and never in a sway.</summary>
    public bool HasRested { get; set; }

    public bool IsKnown => !Chest.IsEmpty;

    /// <summary>
    /// A swing under this share of the usual one is no breath. Sleep medicine calls a fall to a tenth an apnoea. In
    /// another posture the same breath may show less. What is left of a camera's shake, once it is taken out, may show
    /// more.
    /// </summary>
    public float BreathShare =>
        IsShaken ? 0.3f
        : HasMoved ? 0.08f
        : 0.15f;

    public void NoteBreathing(BlockSet chest, float depthPixels, double bpm)
    {
        bool isNewView = HasMoved || DepthPixels == 0;
        DepthPixels = isNewView ? depthPixels : float.Lerp(DepthPixels, depthPixels, 1 / DepthSeconds);
        _usual = isNewView ? default : _usual;
        _usual.Add(depthPixels);
        Bpm = bpm;
        Suppose(chest);
    }

    /// <summary>Takes the body to be in these blocks.</summary>
    public void Suppose(BlockSet chest)
    {
        Chest = chest;
        Area = grid.Grow(chest);
        HasMoved = false;
    }

    /// <param name="blocks">Where the body may now be, besides.</param>
    public void NoteMovement(BlockSet blocks)
    {
        // A knock on the camera moves everything, and the body hardly at all.
        Area |= grid.Grow(blocks.Count > 0.8 * grid.Count ? grid.Grow(Chest) : blocks);
        HasMoved = true;
    }

    public void Forget()
    {
        Suppose(default);
        _usual = default;
        DepthPixels = 0;
        Bpm = 0;
    }
}
