using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse;

/// <summary>Measures the sudden changes between one frame's cells and the next's, which a pulse never makes.</summary>
internal sealed class FrameChange(int cellCount)
{
    /// <summary>
    /// A change of the mean is a lamp or an exposure step when it exceeds this share and this many usual changes.
    /// </summary>
    private const float LeastStep = 0.004f,
        StepFactor = 10;

    /// <summary>More churn than this is a cut or a hand, and would drown a window's key frames.</summary>
    private const float MostChurn = 0.02f;

    /// <summary>"Usual" is a mean over this many frames, and is not known before the second number.</summary>
    private const int UsualFrames = 60,
        FirstFrames = 10;

    private readonly float[] _before = new float[2 * cellCount];
    private float _usualStep;
    private bool _hasBefore;
    private int _frames;

    public bool IsStep { get; private set; }

    /// <summary>
    /// How much the cells' greens changed against each other. A key frame redraws them all, so this keeps a codec's
    /// time.
    /// </summary>
    public float Churn { get; private set; }

    public void Reset()
    {
        _hasBefore = false;
        _frames = 0;
        IsStep = false;
        Churn = 0;
    }

    public void Splice(ReadOnlySpan<float> logCells) => logCells[.._before.Length].CopyTo(_before);

    public void Add(ReadOnlySpan<float> logCells, ReadOnlySpan<float> coverage)
    {
        if (_hasBefore)
        {
            Vectors.Mix(_before, -1, logCells, 1);
            Measure(_before.AsSpan(0, cellCount), _before.AsSpan(cellCount), coverage);
        }

        _hasBefore = true;
        Splice(logCells);
    }

    private void Measure(ReadOnlySpan<float> redChange, ReadOnlySpan<float> greenChange, ReadOnlySpan<float> coverage)
    {
        float area = Math.Max(1e-6f, Vectors.Sum(coverage)),
            greenStep = Vectors.Dot(coverage, greenChange) / area,
            churn = 0;
        for (int cell = 0; cell < cellCount; cell++)
        {
            churn += coverage[cell] * Math.Abs(greenChange[cell] - greenStep);
        }

        Churn = Math.Min(churn / area, MostChurn);

        // Red counts as well as green, since a fingertip may have no green at all.
        float step = Math.Abs(greenStep + (Vectors.Dot(coverage, redChange) / area)) / 2;
        float limit = _frames < FirstFrames ? float.MaxValue : LeastStep + (StepFactor * _usualStep);
        IsStep = step > limit;
        _frames = Math.Min(_frames + 1, UsualFrames);
        _usualStep = float.Lerp(_usualStep, Math.Min(step, limit), 1f / _frames);
    }
}
