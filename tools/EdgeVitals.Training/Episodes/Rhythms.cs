using EdgeVitals.Training.Generating;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EdgeVitals.Training.Episodes;

/// <summary>
/// Draws the courses in time of things that are not a pulse. Each has a value for every frame, and a size of about 1.
/// </summary>
internal sealed class Rhythms(Dice dice, double[] times)
{
    public static float[] Times(float[] first, float[] second) => [.. first.Select((value, i) => value * second[i])];

    /// <summary>
    /// Noise whose power falls by a power of the rate, now and then with a hump. Its size is that within the pulse's
    /// band.
    /// </summary>
    public float[] Noise(double slope, bool mayHump = false)
    {
        var bins = new Complex32[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)times.Length)];
        double binHz = times.Length / times[^1] / bins.Length,
            kneeHz = dice.LogUniform(0.05, 0.8),
            inBand = 0;
        double hump = mayHump && dice.Chance(0.15) ? dice.LogUniform(0.5, 2.5) : 0;
        double humpHz = dice.LogUniform(0.4, 4),
            humpWidthHz = humpHz * dice.Uniform(0.15, 0.5);
        ReadOnlySpan<float> noise = dice.Noise(bins.Length);
        for (int bin = 1; bin < bins.Length / 2; bin++)
        {
            double hertz = bin * binHz,
                fromHump = (hertz - humpHz) / humpWidthHz;
            float size =
                MathF.Pow((float)((hertz * hertz) + (kneeHz * kneeHz)), (float)(-slope / 4))
                * (float)(1 + (hump / (1 + (fromHump * fromHump))));
            bins[bin] = new Complex32(noise[2 * bin], noise[(2 * bin) + 1]) * size;
            inBand += hertz is > 0.6 and < 4 ? size * size : 0;
        }

        Fourier.Inverse(bins, FourierOptions.NoScaling);
        return [.. bins.Take(times.Length).Select(value => (float)(value.Real / Math.Sqrt(inBand)))];
    }

    /// <summary>A gain that swells and fades, by a factor of about e to this depth.</summary>
    public float[] Swell(double depth, double seconds) =>
        [.. dice.Wander(times, seconds).Select(value => MathF.Exp((float)depth * Math.Clamp(value, -2, 2.5f)))];

    /// <summary>A gain of 1 that rises for a few spells, as when someone turns over or speaks.</summary>
    public float[] Spells()
    {
        float[] gain = [.. times.Select(_ => 1f)];
        for (int spell = dice.Below(4); spell >= 0; spell--)
        {
            double middle = dice.Uniform(0, times[^1]),
                seconds = dice.LogUniform(0.4, 7),
                height = dice.LogUniform(2, 30);
            for (int i = 0; i < gain.Length; i++)
            {
                gain[i] += (float)(height * Math.Clamp(2 - (2 * Math.Abs(times[i] - middle) / seconds), 0, 1));
            }
        }

        return gain;
    }

    /// <summary>1 throughout, or for a part of the time.</summary>
    public float[] OnAndOff()
    {
        double from = dice.Chance(0.3) ? dice.Uniform(0, 0.7) * times[^1] : 0;
        double until = dice.Chance(0.15) ? from + dice.Uniform(8, 30) : double.MaxValue;
        return [.. times.Select(time => time >= from && time < until ? 1f : 0)];
    }

    /// <summary>The angle of a rhythm whose rate wanders by a share.</summary>
    public double[] Angles(double perMinute, double wander)
    {
        float[] drift = dice.Wander(times, dice.LogUniform(2, 10));
        double[] angles = new double[times.Length];
        angles[0] = dice.Angle();
        for (int i = 1; i < angles.Length; i++)
        {
            angles[i] =
                angles[i - 1] + (Math.Tau * perMinute / 60 * (1 + (wander * drift[i])) * (times[i] - times[i - 1]));
        }

        return angles;
    }

    /// <summary>A tone with a second and a third harmonic of these sizes, at any phase.</summary>
    public float[] Tone(double[] angles, double second, double third)
    {
        double[] phases = [dice.Angle(), dice.Angle(), dice.Angle()];
        return
        [
            .. angles.Select(angle =>
                (float)(
                    Math.Sin(angle + phases[0])
                    + (second * Math.Sin((2 * angle) + phases[1]))
                    + (third * Math.Sin((3 * angle) + phases[2]))
                )
            ),
        ];
    }

    /// <summary>One step, or one blink.</summary>
    public float[] Jolt()
    {
        double middle = dice.Uniform(0, times[^1]),
            seconds = dice.LogUniform(0.03, 0.6);
        bool stays = dice.Chance(0.5);
        return
        [
            .. times
                .Select(time => Math.Clamp((time - middle) / seconds, -1, 1))
                .Select(x => (float)(stays ? x / 2 : (1 - (x * x)) * (1 - (x * x)))),
        ];
    }

    /// <summary>
    /// A pattern that repeats every so many frames: a ramp, a blip that dies away, a random walk, or plain noise.
    /// </summary>
    public float[] FramePattern(int period)
    {
        double decay = dice.LogUniform(0.5, 2 + (period / 3.0)),
            walk = 0;
        Func<int, double> shape = dice.Below(7) switch
        {
            < 2 => frame => frame,
            < 4 => frame => Math.Exp(-frame / decay),
            < 6 => _ => walk += dice.Gaussian(),
            _ => _ => dice.Gaussian(),
        };
        double[] pattern = [.. Enumerable.Range(0, period).Select(shape)];
        double mean = pattern.Average(),
            deviation = Math.Sqrt(pattern.Average(value => (value - mean) * (value - mean)));
        int offset = dice.Below(period);
        return
        [
            .. Enumerable
                .Range(offset, times.Length)
                .Select(frame => (float)((pattern[frame % period] - mean) / deviation)),
        ];
    }
}
