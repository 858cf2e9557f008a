using System.Runtime.CompilerServices;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Scales a plane so that each new pixel is the mean of the area that it covers. That keeps the mean of any patch of
/// skin, which a filter that skips pixels would not.
/// </summary>
internal sealed class PlaneScaler
{
    private readonly Axis _across = new(),
        _down = new();
    private float[] _row = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scale(Plane from, Plane to)
    {
        _across.Prepare(from.Width, to.Width);
        _down.Prepare(from.Height, to.Height);
        _row = _row.Length == from.Width ? _row : new float[from.Width];
        Span<float> mixed = _row;
        ReadOnlySpan<(int Source, float Share)> across = _across.Taps;
        ReadOnlySpan<int> starts = _across.Starts;
        for (int y = 0; y < to.Height; y++)
        {
            mixed.Clear();
            foreach ((int source, float share) in _down.Taps.AsSpan(_down.Starts[y].._down.Starts[y + 1]))
            {
                ReadOnlySpan<byte> row = from.Row(source);
                for (int x = 0; x < mixed.Length; x++)
                {
                    mixed[x] += share * row[x];
                }
            }

            Span<byte> result = to.Row(y);
            for (int x = 0, tap = 0; x < result.Length; x++)
            {
                float sum = 0.5f;
                for (; tap < starts[x + 1]; tap++)
                {
                    sum += across[tap].Share * mixed[across[tap].Source];
                }

                result[x] = (byte)float.ConvertToIntegerNative<int>(sum);
            }
        }
    }

    /// <summary>For each new pixel along one side, the old ones that it covers.</summary>
    private sealed class Axis
    {
        private (int From, int To) _lengths;

        public (int Source, float Share)[] Taps { get; private set; } = [];

        /// <summary>Where each new pixel's taps begin, and at last where they end.</summary>
        public int[] Starts { get; private set; } = [];

        public void Prepare(int from, int to)
        {
            if (_lengths == (from, to))
            {
                return;
            }

            _lengths = (from, to);
            Starts = new int[to + 1];
            List<(int, float)> taps = [];
            for (int i = 0; i < to; i++)
            {
                // In units of which an old pixel has `to` and a new one `from`, so that the edges are whole.
                int left = i * from,
                    right = left + from;
                for (int source = left / to; source * to < right; source++)
                {
                    taps.Add(
                        (source, (float)(Math.Min(right, (source + 1) * to) - Math.Max(left, source * to)) / from)
                    );
                }

                Starts[i + 1] = taps.Count;
            }

            Taps = [.. taps];
        }
    }
}
