using EdgeVitals.Core.Pulse;

namespace EdgeVitals.Training.Generating;

/// <summary>
/// What a <see cref="SkinSampler"/> would hand over for each frame of a recording, and the heart behind it.
/// </summary>
internal sealed class Footage(double[] times, int gridSide)
{
    public const int PatchValues = 3 * PulseWindow.Patches;

    public double[] Times { get; } = times;

    public int Frames => Times.Length;

    public int GridSide { get; } = gridSide;

    public int CellCount => GridSide * GridSide;

    public Heartbeat Heart { get; set; } = Heartbeat.None(times.Length);

    public float[] Coverage { get; } = [.. Enumerable.Repeat(1f, gridSide * gridSide)];

    public bool[] PatchIsClear { get; } = new bool[PulseWindow.Patches];

    public float[] AllCells { get; } = new float[times.Length * 3 * gridSide * gridSide];

    public float[] AllPatches { get; } = new float[times.Length * PatchValues];

    public float[] AllMotion { get; } = new float[times.Length * PulseWindow.MotionSignals];

    public Span<float> Cells(int frame) => AllCells.AsSpan(frame * 3 * CellCount, 3 * CellCount);

    public Span<float> Patches(int frame) => AllPatches.AsSpan(frame * PatchValues, PatchValues);

    public Span<float> Motion(int frame) =>
        AllMotion.AsSpan(frame * PulseWindow.MotionSignals, PulseWindow.MotionSignals);
}
