using EdgeVitals.Devices.Recordings;
using OpenCvSharp;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// The yardstick: one step of single-resize magnification on a 190x294 face box, written with OpenCV calls on one
/// thread. To float, area resize to 10x10, two low-passes, amplify, linear resize up, add, to 8 bit.
/// </summary>
internal sealed class Baseline : IDisposable
{
    private readonly Mat _frame = new(480, 640, MatType.CV_8UC3),
        _box;
    private readonly Mat _wide = new(),
        _grid = new(),
        _band = new(),
        _large = new(),
        _output = new();
    private readonly Mat _fast = new(10, 10, MatType.CV_32FC3, Scalar.All(0)),
        _slow = new(10, 10, MatType.CV_32FC3, Scalar.All(0));

    public Baseline()
    {
        Cv2.SetNumThreads(1);
        Cv2.Randu(_frame, Scalar.All(0), Scalar.All(255));
        _box = _frame[new Rect(225, 93, 190, 294)];
    }

    /// <summary>The CPU time of one step, in a tight loop with warm caches.</summary>
    public double Milliseconds(int steps)
    {
        Step();
        double start = ThreadCpuClock.Seconds;
        for (int i = 0; i < steps; i++)
        {
            Step();
        }

        return (ThreadCpuClock.Seconds - start) * 1000 / steps;
    }

    public void Dispose() =>
        Array.ForEach([_box, _frame, _wide, _grid, _band, _large, _output, _fast, _slow], mat => mat.Dispose());

    private void Step()
    {
        _box.ConvertTo(_wide, MatType.CV_32FC3);
        Cv2.Resize(_wide, _grid, new Size(10, 10), interpolation: InterpolationFlags.Area);
        Cv2.AddWeighted(_fast, 0.43, _grid, 0.57, 0, _fast);
        Cv2.AddWeighted(_slow, 0.88, _grid, 0.12, 0, _slow);
        Cv2.AddWeighted(_fast, 50, _slow, -50, 0, _band);
        Cv2.Resize(_band, _large, _wide.Size(), interpolation: InterpolationFlags.Linear);
        Cv2.Add(_wide, _large, _wide);
        _wide.ConvertTo(_output, MatType.CV_8UC3);
    }
}
