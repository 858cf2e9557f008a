using System.Numerics;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Pulse.Judging;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>
/// One example to learn from: for each second, the features that the product itself makes of some footage, and the true
/// rate.
/// </summary>
internal sealed class Episode
{
    public const int MaxSeconds = 50;

    private const int FeaturesPerSecond = RateGrid.Count * FeatureTable.Width;

    /// <summary>Features are kept as bytes, so that thousands of episodes fit in memory.</summary>
    private const float ByteScale = 125 / FeatureTable.Limit;

    private readonly sbyte[] _features = new sbyte[MaxSeconds * FeaturesPerSecond];
    private readonly List<double> _trueBpm = [];

    /// <summary>For each second; 0 where there is no pulse.</summary>
    public IReadOnlyList<double> TrueBpm => _trueBpm;

    /// <summary>How many times the seconds without a pulse count.</summary>
    public float NoPulseWeight { get; set; } = 1;

    /// <param name="truthSecondsAgo">The true rate is the mean over this stretch.</param>
    public void Record(Footage footage, Site site, PulseProfile? profile, (double From, double To) truthSecondsAgo)
    {
        var monitor = new PulseMonitor(site, footage.GridSide, "auto", new Calibrator { Profile = profile });
        var features = new RateFeatures();
        Span<float> table = stackalloc float[FeaturesPerSecond];
        footage.Coverage.CopyTo(monitor.Window.Coverage, 0);
        footage.PatchIsClear.CopyTo(monitor.Window.PatchIsClear, 0);
        bool isTrace = footage.GridSide == 1;
        _trueBpm.Clear();
        for (int frame = 0, second = 1; frame < footage.Frames && _trueBpm.Count < MaxSeconds; frame++)
        {
            if (footage.Times[frame] >= second)
            {
                if (monitor.IsReady)
                {
                    features.Read(monitor.Window, monitor.Analyse(), new FeatureTable(table));
                    Pack(table, _features.AsSpan(_trueBpm.Count * FeaturesPerSecond, FeaturesPerSecond));
                    _trueBpm.Add(footage.Heart.RateBpm(footage.Times, second, truthSecondsAgo));
                }

                second++;
            }

            Span<float> patches = isTrace ? [] : footage.Patches(frame),
                motion = isTrace ? [] : footage.Motion(frame);
            monitor.Push(footage.Times[frame], footage.Cells(frame), patches, motion);
        }
    }

    public void CopyFeatures(int second, float[] features)
    {
        int lanes = Vector<float>.Count;
        for (int i = 0; i < FeaturesPerSecond; i += 4 * lanes)
        {
            Vector.Widen(
                new Vector<sbyte>(_features, (second * FeaturesPerSecond) + i),
                out Vector<short> low,
                out Vector<short> high
            );
            Unpack(low, i);
            Unpack(high, i + (2 * lanes));
        }

        void Unpack(Vector<short> values, int at)
        {
            Vector.Widen(values, out Vector<int> low, out Vector<int> high);
            (Vector.ConvertToSingle(low) * (1 / ByteScale)).CopyTo(features, at);
            (Vector.ConvertToSingle(high) * (1 / ByteScale)).CopyTo(features, at + lanes);
        }
    }

    private static void Pack(Span<float> features, Span<sbyte> bytes)
    {
        Span<Vector<float>> lanes = RateNetwork.Lanes(features);
        for (int i = 0; i < lanes.Length; i += 4)
        {
            Vector<short> low = Vector.Narrow(Whole(lanes[i]), Whole(lanes[i + 1]));
            Vector<short> high = Vector.Narrow(Whole(lanes[i + 2]), Whole(lanes[i + 3]));
            Vector.Narrow(low, high).CopyTo(bytes[(i * Vector<float>.Count)..]);
        }

        static Vector<int> Whole(Vector<float> values) => Vector.ConvertToInt32Native(Vector.Round(values * ByteScale));
    }
}
