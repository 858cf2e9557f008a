using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Where a patient's breathing was last read, and what it was like. Nothing that breathes elsewhere is theirs.
/// </summary>
internal sealed class ChestPlace(MotionField field)
{
    /// <summary>
    /// A swing under this share of the usual breath is no breath. Sleep medicine calls a fall to a tenth an apnoea.
    /// </summary>
    private const float BreathShare = 0.15f;

    /// <summary>In another posture the same breath may show less.</summary>
    private const float BreathShareAfterMoving = 0.08f;

    /// <summary>The usual depth follows about this many seconds with a rate.</summary>
    private const float DepthSeconds = 30;

    /// <summary>
    /// A chest is in view while its texture, against the noise, is this share of what it was; or the second, if its
    /// breaths were clear.
    /// </summary>
    private const float SameView = 0.5f,
        PoorerView = 0.12f,
        ClearEnough = 1.5f;

    private BlockSet _body;
    private float _view,
        _clearness;

    /// <summary>Empty if no chest has been found.</summary>
    public BlockSet Chest { get; private set; }

    /// <summary>Where the chest can be now: around where it was, and wherever the body has moved since.</summary>
    public BlockSet Area { get; private set; }

    /// <summary>Whether the body has moved since the chest was last found.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>0 until a rate has been read.</summary>
    public float DepthPixels { get; private set; }

    /// <summary>
    /// The depth, or what it lately was if that is more. Just after a turn it is read too small, over all the blocks
    /// that moved.
    /// </summary>
    public float GreatestDepthPixels { get; private set; }

    public double Bpm { get; private set; }

    public bool IsKnown => !Chest.IsEmpty;

    public float LeastBreathPixels => DepthPixels * (HasMoved ? BreathShareAfterMoving : BreathShare);

    /// <summary>Whether a breath like the last ones would show: not in the dark, nor under a plain cover.</summary>
    public bool IsInView
    {
        get
        {
            float share = View() / (_view + 1e-9f);
            return share > SameView || (share > PoorerView && _clearness * MathF.Sqrt(share) > ClearEnough);
        }
    }

    public void NoteBreathing(BlockSet chest, Breaths breaths, double bpm)
    {
        bool isNewView = HasMoved || DepthPixels == 0;
        DepthPixels = isNewView ? breaths.DepthPixels : float.Lerp(DepthPixels, breaths.DepthPixels, 1 / DepthSeconds);
        GreatestDepthPixels = Math.Max(DepthPixels, float.Lerp(GreatestDepthPixels, DepthPixels, 1 / DepthSeconds));
        Bpm = bpm;
        Suppose(chest);
        _view = isNewView ? View() : float.Lerp(_view, View(), 1 / DepthSeconds);
        _clearness = breaths.Clearness;
    }

    /// <summary>Takes the body to be in these blocks.</summary>
    public void Suppose(BlockSet chest)
    {
        Chest = _body = chest;
        Area = field.Grid.Grow(chest);
        HasMoved = false;
    }

    /// <param name="blocks">Where the body may now be, besides.</param>
    public void NoteMovement(BlockSet blocks)
    {
        // A knock on the camera moves everything, and the body hardly at all.
        blocks = blocks.Count > 0.8 * field.Grid.Count ? field.Grid.Grow(Chest) : blocks;
        _body |= blocks;
        Area |= field.Grid.Grow(blocks);
        HasMoved = true;
    }

    public void Forget()
    {
        Suppose(default);
        DepthPixels = GreatestDepthPixels = _view = 0;
        Bpm = 0;
    }

    private float View()
    {
        Span<float> textures = stackalloc float[_body.Count];
        int count = 0;
        foreach (int block in _body)
        {
            textures[count++] = field[block].Texture;
        }

        // The floor under the noise is about that of rounding, for a codec that has wiped the rest away.
        return Quantile.Of(textures, 0.6) / (field.Noise + 0.05f);
    }
}
