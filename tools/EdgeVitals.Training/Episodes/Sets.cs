using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>The footage that an episode starts from: still skin, or a film that has been through an encoder.</summary>
internal static class Sets
{
    private const double Seconds = Episode.MaxSeconds + 6.5;

    public static Footage Still(Dice dice, Rgb skin, int gridSide)
    {
        var footage = new Footage(FrameTimes(dice, mayBeFast: gridSide == 1), gridSide);
        if (gridSide > 1)
        {
            Frame(dice, footage);
        }

        float[] cells = Shaded(footage.CellCount, gridSide == 1 ? 0 : 0.2),
            patches = Shaded(PulseWindow.Patches, 0.3);
        for (int frame = 0; frame < footage.Frames; frame++)
        {
            cells.CopyTo(footage.Cells(frame));
            patches.CopyTo(footage.Patches(frame));
        }

        return footage;

        float[] Shaded(int count, double depth)
        {
            float[] shades = [.. Enumerable.Range(0, count).Select(_ => (float)(1 - dice.Uniform(0, depth)))];
            return [.. Enumerable.Range(0, 3).SelectMany(channel => shades.Select(shade => shade * skin[channel]))];
        }
    }

    /// <summary>
    /// A film at another speed, which moves its pulse and its key frames to other rates; as a picture, or as a trace of
    /// its mean.
    /// </summary>
    public static Footage Replay(Dice dice, Footage film, bool asTrace)
    {
        double speed = dice.Chance(0.25) ? 1 : dice.LogUniform(0.7, 1.45);
        int first = dice.Chance(0.6) ? 0 : dice.Below(film.Frames / 4);
        double[] times = [.. film.Times[first..].Select(time => (time - film.Times[first]) / speed)];
        var footage = new Footage(times, asTrace ? 1 : film.GridSide)
        {
            Heart = new Heartbeat(
                film.Heart.Beats[first..],
                film.Heart.Wave[first..],
                Math.Max(0, film.Heart.LeapFrame - first)
            ),
        };
        if (asTrace)
        {
            for (int i = 0; i < footage.AllCells.Length; i++)
            {
                footage.AllCells[i] =
                    Vectors.Dot(film.Coverage, film.AllCells.AsSpan(((3 * first) + i) * film.CellCount))
                    / Vectors.Sum(film.Coverage);
            }

            return footage;
        }

        film.AllCells.AsSpan(film.AllCells.Length - footage.AllCells.Length).CopyTo(footage.AllCells);
        film.AllPatches.AsSpan(film.AllPatches.Length - footage.AllPatches.Length).CopyTo(footage.AllPatches);
        film.AllMotion.AsSpan(film.AllMotion.Length - footage.AllMotion.Length).CopyTo(footage.AllMotion);
        film.Coverage.CopyTo(footage.Coverage, 0);
        film.PatchIsClear.CopyTo(footage.PatchIsClear, 0);
        if (dice.Chance(0.35))
        {
            Frame(dice, footage, within: film);
        }

        return footage;
    }

    /// <summary>Multiplies every change since the first frame.</summary>
    public static void Amplify(Footage footage, float gain)
    {
        for (int frame = 1; frame < footage.Frames; frame++)
        {
            Vectors.Mix(footage.Cells(frame), gain, footage.Cells(0), 1 - gain);
            Vectors.Mix(footage.Patches(frame), gain, footage.Patches(0), 1 - gain);
            Vectors.Mix(footage.Motion(frame), gain, footage.Motion(0), 1 - gain);
        }
    }

    /// <summary>Makes every channel a copy of green.</summary>
    public static void MakeGrey(Footage footage)
    {
        for (int frame = 0; frame < footage.Frames; frame++)
        {
            CopyGreen(footage.Cells(frame));
            CopyGreen(footage.Patches(frame));
        }

        static void CopyGreen(Span<float> channels)
        {
            int count = channels.Length / 3;
            channels.Slice(count, count).CopyTo(channels);
            channels.Slice(count, count).CopyTo(channels[(2 * count)..]);
        }
    }

    /// <summary>Shows every so many frames twice, as a change of frame rate does.</summary>
    public static void RepeatFrames(Footage footage, int every)
    {
        for (int frame = every; frame < footage.Frames; frame += every)
        {
            footage.Cells(frame - 1).CopyTo(footage.Cells(frame));
            footage.Patches(frame - 1).CopyTo(footage.Patches(frame));
            footage.Motion(frame - 1).CopyTo(footage.Motion(frame));
        }
    }

    /// <summary>
    /// Chooses which cells are skin, from the whole grid to a strip of neck, and how much of the room is in view.
    /// </summary>
    private static void Frame(Dice dice, Footage footage, Footage? within = null)
    {
        int side = footage.GridSide;
        double halfWidth = dice.LogUniform(1.8, 7),
            halfHeight = dice.LogUniform(1.8, 7);
        double x = dice.Uniform(3.5, 5.5),
            y = dice.Uniform(3.5, 5.5);
        for (int cell = 0; cell < footage.CellCount; cell++)
        {
            double distance = double.Hypot(((cell % side) - x) / halfWidth, ((cell / side) - y) / halfHeight);
            footage.Coverage[cell] = 1e-4f + (float)Math.Clamp(0.5 + (3 * (1 - distance)), 0, 1);
        }

        double clearShare = dice.Pick(0, 0.6, 1, 1);
        for (int patch = 0; patch < PulseWindow.Patches; patch++)
        {
            footage.PatchIsClear[patch] = dice.Chance(clearShare) && (within?.PatchIsClear[patch] ?? true);
        }
    }

    private static double[] FrameTimes(Dice dice, bool mayBeFast)
    {
        double fastest = mayBeFast ? dice.Pick(50, 60) : 30;
        double rate = dice.Pick(30, 30, 30, 30, 30, 29.97, 25, 25, 25, 24, 20, 15, 15, 10, fastest);
        double jitter = dice.Chance(0.15) ? dice.Uniform(0, 0.4) : 0;
        double dropped = dice.Chance(0.1) ? dice.Uniform(0, Math.Min(0.3, rate / 100)) : 0;
        return
        [
            .. Enumerable
                .Range(0, (int)(Seconds * rate))
                .Where(frame => frame == 0 || !dice.Chance(dropped))
                .Select(frame => frame == 0 ? 0 : (frame + dice.Uniform(-jitter, jitter)) / rate),
        ];
    }
}
