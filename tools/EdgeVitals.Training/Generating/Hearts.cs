namespace EdgeVitals.Training.Generating;

/// <summary>Draws hearts: their rate, how it varies, and the shape of a beat.</summary>
internal static class Hearts
{
    /// <param name="mayBeSine">
    /// Whether a beat may lack harmonics. Without colour, that could not be told from a lamp.
    /// </param>
    public static Heartbeat Draw(Dice dice, double[] times, bool mayBeSine)
    {
        double[] rates = Rates(dice, times, out int leapFrame);
        float[] beats = Count(dice, times, rates);
        float[] wave = dice.Chance(0.6)
            ? Harmonics(dice, beats, mayBeSine && dice.Chance(0.12))
            : Ejections(dice, times, beats);
        if (dice.Chance(0.16))
        {
            int frame = (int)(dice.Uniform(0.2, 0.8) * times.Length);
            bool stops = dice.Chance(0.75);
            (stops ? wave.AsSpan(frame) : wave.AsSpan(0, frame)).Clear();
        }

        return new Heartbeat(beats, wave, leapFrame);
    }

    /// <summary>A pacemaker at a round rate, which is often a whole number of frames.</summary>
    public static Heartbeat Paced(Dice dice, double[] times, bool mayBeSine)
    {
        double bpm = dice.Chance(0.5) ? dice.Pick(60, 60, 70, 72, 75, 80, 90) : 5 * (6 + dice.Below(37));
        float[] beats = [.. times.Select(time => (float)(time * bpm / 60))];
        return new Heartbeat(beats, Harmonics(dice, beats, mayBeSine && dice.Chance(0.4)), 0);
    }

    /// <summary>
    /// A heart at the foot of the range or under it, where it is easily taken for breathing, or read at twice its rate.
    /// </summary>
    public static Heartbeat Slow(Dice dice, double[] times, bool mayBeSine, double belowRangeShare = 0.35)
    {
        double usual = dice.Chance(belowRangeShare) ? dice.Uniform(15, 20.5) : dice.Uniform(24, 44);
        double[] rates = [.. times.Select(_ => usual)];
        Vary(rates, dice.Wander(times, 6), dice.LogUniform(0.001, 0.03));
        float[] beats = Count(dice, times, rates);
        return new Heartbeat(beats, Harmonics(dice, beats, isSine: mayBeSine && usual > 30 && dice.Chance(0.6)), 0);
    }

    /// <summary>A heart with no rhythm to speak of: from beat to beat, or in runs of a few beats.</summary>
    public static Heartbeat Irregular(Dice dice, double[] times)
    {
        double usual = dice.Uniform(55, 180);
        double[] rates = [.. times.Select(_ => usual)];
        Vary(rates, dice.Wander(times, dice.LogUniform(40 / usual, 1)), dice.Uniform(0.1, 0.22));
        float[] beats = Count(dice, times, rates);
        float[] wave = dice.Chance(0.6) ? Harmonics(dice, beats, isSine: false) : Ejections(dice, times, beats);
        return new Heartbeat(beats, wave, 0);
    }

    private static double UsualRate(Dice dice) =>
        dice.Uniform(0, 1) switch
        {
            < 0.58 => dice.Uniform(48, 105),
            < 0.80 => dice.Uniform(105, 185),
            < 0.88 => dice.Uniform(185, 243),
            < 0.975 => dice.Uniform(24, 48),
            < 0.99 => dice.Uniform(14, 21),
            _ => dice.Uniform(250, 300),
        };

    private static double[] Rates(Dice dice, double[] times, out int leapFrame)
    {
        double usual = UsualRate(dice);
        double[] rates = [.. times.Select(_ => usual)];
        leapFrame = 0;
        if (dice.Chance(0.14))
        {
            double start = dice.Uniform(0.25, 0.8) * times[^1],
                seconds = dice.Chance(0.55) ? 0.1 : dice.LogUniform(6, 40);
            double later = Math.Clamp(usual * dice.LogUniform(0.4, 2.2), 25, 235);
            later = seconds < 1 ? later : Math.Clamp(later, usual - (2.5 * seconds), usual + (2.5 * seconds));
            leapFrame = seconds < 1 ? Array.FindIndex(times, time => time > start) : 0;
            rates = [.. times.Select(time => double.Lerp(usual, later, Math.Clamp((time - start) / seconds, 0, 1)))];
        }

        bool isPaced = dice.Chance(0.07);
        if (isPaced)
        {
            return rates;
        }

        Vary(rates, dice.Wander(times, 20), dice.LogUniform(0.005, 0.07));
        Vary(rates, dice.Wander(times, 4), dice.LogUniform(0.003, 0.06));
        Vary(
            rates,
            dice.Wander(times, 0.8),
            dice.Chance(0.05) ? dice.Uniform(0.06, 0.2) : dice.LogUniform(0.002, 0.04)
        );

        // Each breath quickens and slows the heart.
        double breathHz = dice.Uniform(0.12, 0.4);
        float[] breathDrift = dice.Wander(times, 6);
        Vary(
            rates,
            [.. times.Select((time, i) => (float)Math.Sin((Math.Tau * breathHz * time) + breathDrift[i]))],
            dice.LogUniform(0.003, 0.09)
        );
        return rates;
    }

    private static void Vary(double[] rates, float[] wander, double share)
    {
        for (int i = 0; i < rates.Length; i++)
        {
            rates[i] *= Math.Max(0.4, 1 + (share * wander[i]));
        }
    }

    /// <summary>
    /// Adds up the rate, with beats of uneven length as in atrial fibrillation, or early beats and their pauses.
    /// </summary>
    private static float[] Count(Dice dice, double[] times, double[] rates)
    {
        double spread = dice.Chance(0.13) ? dice.Uniform(0.06, 0.26) : 0;
        double earlyShare = dice.Chance(0.05) ? dice.Uniform(0.02, 0.15) : 0;
        double count = dice.Uniform(0, 1),
            length = 1,
            owed = 0;
        float[] beats = new float[times.Length];
        for (int i = 0; i < beats.Length; i++)
        {
            double step = i == 0 ? 0 : (times[i] - times[i - 1]) * rates[i] / 60;
            double untilNext = (Math.Floor(count) + 1 - count) * length;
            if (step >= untilNext)
            {
                count = Math.Floor(count) + 1;
                step -= untilNext;
                double early = owed == 0 && dice.Chance(earlyShare) ? dice.Uniform(0.2, 0.4) : 0;
                length = Math.Max(0.45, 1 + dice.Gaussian(spread) - early + owed);
                owed = early;
            }

            count += step / length;
            beats[i] = (float)count;
        }

        return beats;
    }

    /// <summary>A shape that stretches with the beat.</summary>
    private static float[] Harmonics(Dice dice, float[] beats, bool isSine)
    {
        double second =
            isSine ? 0
            : dice.Chance(0.1) ? dice.Uniform(0.55, 1.15)
            : dice.Uniform(0.1, 0.55);
        double third = second * dice.Uniform(0.1, 0.75),
            fourth = third * dice.Uniform(0, 0.7);
        double[] phases = [dice.Gaussian(0.8), dice.Gaussian(1.2), dice.Angle()];
        return
        [
            .. beats
                .Select(beat => Math.Tau * beat)
                .Select(angle =>
                    (float)(
                        Math.Sin(angle)
                        + (second * Math.Sin((2 * angle) + phases[0]))
                        + (third * Math.Sin((3 * angle) + phases[1]))
                        + (fourth * Math.Sin((4 * angle) + phases[2]))
                    )
                ),
        ];
    }

    /// <summary>
    /// A rise, a fall and a reflected wave that last as long at any rate, and are larger after a longer filling.
    /// </summary>
    private static float[] Ejections(Dice dice, double[] times, float[] beats)
    {
        double rise = dice.Uniform(0.08, 0.2),
            fall = dice.Uniform(0.2, 0.7),
            filling = dice.Uniform(0, 1);
        double echo = dice.Uniform(0, 0.35),
            echoSeconds = dice.Uniform(0.3, 0.48);
        double usualInterval = times[^1] / (beats[^1] - beats[0]),
            previous = -usualInterval;
        double[] volume = new double[times.Length];
        for (int frame = 1; frame < times.Length; frame++)
        {
            double whole = Math.Floor(beats[frame]);
            if (whole <= beats[frame - 1])
            {
                continue;
            }

            double start = double.Lerp(
                times[frame - 1],
                times[frame],
                (whole - beats[frame - 1]) / (beats[frame] - beats[frame - 1])
            );
            double size = Math.Pow(Math.Clamp((start - previous) / usualInterval, 0.5, 1.5), filling);
            previous = start;
            for (int i = frame; i < times.Length && times[i] < start + (5 * fall); i++)
            {
                double age = times[i] - start,
                    fromEcho = (age - echoSeconds) / 0.09;
                volume[i] +=
                    size
                    * (
                        ((1 - Math.Exp(-age * age / (rise * rise))) * Math.Exp(-age / fall))
                        + (echo * 0.5 * Math.Exp(-fromEcho * fromEcho))
                    );
            }
        }

        // The first seconds lack the tails of earlier beats, so they are kept within the range of the rest.
        double[] settled = volume[(volume.Length / 8)..];
        double mean = settled.Average(),
            least = settled.Min();
        double amplitude = Math.Sqrt(2 * settled.Average(value => (value - mean) * (value - mean)));
        return [.. volume.Select(value => (float)((Math.Max(value, least) - mean) / amplitude))];
    }
}
