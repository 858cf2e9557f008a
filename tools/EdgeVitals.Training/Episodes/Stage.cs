using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>Where a change shows, besides in the mean of the skin.</summary>
internal enum Source
{
    /// <summary>
    /// On all of the skin, more here and less there, and on the odd patch of the room that is skin too.
    /// </summary>
    Blood,

    /// <summary>In the track, and far more in single cells than in their mean.</summary>
    Movement,

    /// <summary>Evenly, and in the room.</summary>
    RoomLight,

    /// <summary>Evenly, on the skin alone.</summary>
    SpotLight,

    /// <summary>Unevenly, on the skin alone: an expression, or glare.</summary>
    Surface,

    /// <summary>Unevenly, everywhere.</summary>
    Codec,
}

/// <summary>
/// Gathers relative changes of colour, spreads each over the cells, the room and the track, and lays their sum on
/// footage.
/// </summary>
internal sealed class Stage(Dice dice, Footage footage)
{
    private readonly List<(float[] Course, float[] Cells, float[] Patches, float[] Motion)> _changes = [];

    /// <summary>The change in brightness that moving by a whole face width causes.</summary>
    private readonly double _shading = dice.LogUniform(0.03, 1.5);

    /// <param name="faceWidths">
    /// How far a movement goes; by default, as far as its change of brightness suggests.
    /// </param>
    public void Add(Source source, float[] course, Rgb colour, double size, double? faceWidths = null)
    {
        colour *= (float)size;
        if (footage.GridSide == 1)
        {
            _changes.Add((course, [colour.R, colour.G, colour.B], [], []));
            return;
        }

        float[] motion = new float[PulseWindow.MotionSignals];
        if (source == Source.Movement)
        {
            Vector4 heading = Vector4.Normalize(new Vector4(dice.Noise(4)) * new Vector4(1, 1, 0.3f, 0.5f));
            (heading * (float)(faceWidths ?? (size / _shading * dice.LogUniform(0.5, 2)))).CopyTo(motion);
        }

        _changes.Add((course, Coloured(OverCells(source), colour), Coloured(OverPatches(source), colour), motion));
    }

    /// <param name="noise">The deviation of each channel's relative noise in the mean of the skin.</param>
    public void Perform(Rgb noise)
    {
        // The mean is that of about 60 cells, and a patch of the room is about six cells large.
        float[] cellNoise = Coloured(footage.GridSide == 1 ? [1] : Scatter(footage.CellCount, 7.5, 1), noise);
        float[] patchNoise = Coloured(Scatter(PulseWindow.Patches, 3, 0.6), noise);
        float trackNoise = noise.G * (float)dice.LogUniform(0.1, 1.5);
        for (int frame = 0; frame < footage.Frames; frame++)
        {
            Lay(frame, footage.Cells(frame), cellNoise, onCells: true);
            if (footage.GridSide > 1)
            {
                Lay(frame, footage.Patches(frame), patchNoise, onCells: false);
                Vectors.Mix(footage.Motion(frame), 1, dice.Noise(PulseWindow.MotionSignals), trackNoise);
                foreach ((float[] course, _, _, float[] motion) in _changes)
                {
                    Vectors.Mix(footage.Motion(frame), 1, motion, course[frame]);
                }
            }
        }
    }

    private static float[] Coloured(float[] map, Rgb colour) =>
        [
            .. map.Select(share => share * colour.R),
            .. map.Select(share => share * colour.G),
            .. map.Select(share => share * colour.B),
        ];

    private void Lay(int frame, Span<float> levels, float[] noise, bool onCells)
    {
        Span<float> change = stackalloc float[levels.Length];
        Vectors.AddProducts(change, noise, dice.Noise(levels.Length));
        foreach ((float[] course, float[] cells, float[] patches, _) in _changes)
        {
            Vectors.Mix(change, 1, onCells ? cells : patches, course[frame]);
        }

        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = float.ClampNative(levels[i] * (1 + change[i]), 0, 255);
        }
    }

    private float[] Scatter(int count, double mean, double deviation) =>
        [.. dice.Noise(count).ToArray().Select(value => (float)(mean + (deviation * value)))];

    private float[] OverCells(Source source)
    {
        double unevenness = source switch
        {
            Source.Blood => dice.LogUniform(0.15, 1),
            Source.Movement => dice.LogUniform(1, 14),
            Source.RoomLight or Source.SpotLight => dice.LogUniform(0.005, 0.3),
            _ => dice.LogUniform(0.4, 8),
        };
        float[] map = Scatter(footage.CellCount, 0, unevenness);
        double across = dice.Gaussian(unevenness / 6),
            down = dice.Gaussian(unevenness / 6);
        for (int cell = 0; cell < map.Length; cell++)
        {
            map[cell] += (float)((across * (cell % footage.GridSide)) + (down * (cell / footage.GridSide)));
        }

        Vectors.Add(map, 1 - (Vectors.Dot(map, footage.Coverage) / Vectors.Sum(footage.Coverage)));
        return map;
    }

    private float[] OverPatches(Source source)
    {
        const int Count = PulseWindow.Patches;
        double gain = dice.LogUniform(0.3, 2),
            skinShare = dice.Chance(0.15) ? 0.35 : 0.05;
        return source switch
        {
            Source.RoomLight => Scatter(Count, gain, gain * dice.LogUniform(0.01, 0.5)),
            Source.Codec => Scatter(Count, gain * dice.Uniform(-0.5, 1), gain),
            Source.Blood => [.. Scatter(Count, 0.5, 0.2).Select(share => dice.Chance(skinShare) ? share : 0)],
            Source.Movement when dice.Chance(0.3) => Scatter(Count, 0, 2 * gain),
            _ => new float[Count],
        };
    }
}
