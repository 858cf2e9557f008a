using EdgeVitals.Core.Imaging;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>
/// What happens in one episode: a pulse, and the things that hide one or pass for one. Sizes are relative changes of
/// the skin's mean. The ranges are wide on purpose, since the network believes whatever they leave out to be
/// impossible.
/// </summary>
internal sealed class Script(Dice dice, Footage footage, Lighting lighting)
{
    private const double Percent = 0.01;

    /// <summary>A rhythm smaller than this is mostly lost in the noise.</summary>
    private const double PlainSize = 0.12 * Percent;

    private readonly Rhythms _rhythms = new(dice, footage.Times);

    public Stage Stage { get; } = new(dice, footage);

    public Footage Footage => footage;

    public Lighting Lighting => lighting;

    /// <summary>Whether a codec or a lamp is plainly at work.</summary>
    public bool HasMachineRhythm { get; set; }

    private bool HasRoom => footage.PatchIsClear.Count(isClear => isClear) >= 3;

    public void FacePulse()
    {
        double size = dice.LogUniform(0.035, 0.55) * Percent;
        float[] wave = Beat(size);

        // Each beat also moves the head, which changes brightness at another phase, and can outweigh the change of
        // colour.
        if (dice.Chance(0.5))
        {
            int lag = dice.Below(9);
            double sharpness = dice.Uniform(0, 0.8);
            float[] nod =
            [
                .. wave.Select(
                    (_, i) => (float)(wave[Math.Max(0, i - lag)] - (sharpness * wave[Math.Max(0, i - lag - 2)]))
                ),
            ];
            Stage.Add(
                Source.Movement,
                nod,
                NearlyGrey(0.08) * dice.Sign(),
                size * dice.LogUniform(0.15, lighting.IsGrey ? 1 : 1.6)
            );
        }
    }

    public void FingerPulse() => Beat(dice.LogUniform(0.08, 6) * Percent);

    /// <summary>
    /// Movement and changing light, which are mostly of brightness, and come in bursts unless they are steady.
    /// </summary>
    public void Restlessness(double size, bool isSteady = false)
    {
        float[] bursts = _rhythms.Swell(isSteady ? 0 : dice.Uniform(0.15, 0.9), dice.LogUniform(1, 8));
        bursts = !isSteady && dice.Chance(0.28) ? Rhythms.Times(bursts, _rhythms.Spells()) : bursts;
        float[] Bursting(double slope) => Rhythms.Times(bursts, _rhythms.Noise(slope, mayHump: !isSteady));

        Stage.Add(
            dice.Chance(0.8) ? Source.Movement : Source.RoomLight,
            Bursting(dice.Uniform(0.5, 3.5)),
            NearlyGrey(0.08),
            size
        );
        Stage.Add(
            Source.Surface,
            Bursting(dice.Uniform(0.5, 3)),
            lighting.Glare + AnyColour(0.1),
            size * dice.LogUniform(0.05, 1)
        );
        for (int direction = 0; direction < 3 && !lighting.IsGrey; direction++)
        {
            float steady = (float)(dice.LogUniform(0.002, 0.05) * Percent);
            float share = (float)(size * dice.LogUniform(0.005, 0.15));
            float[] course =
            [
                .. _rhythms
                    .Noise(dice.Uniform(0.3, 2.5))
                    .Select((value, i) => value * (steady + (share * bursts[i])) / (steady + share)),
            ];
            Stage.Add(Source.Surface, course, AnyColour(1) * new Rgb(1, 0.6f, 1.3f), steady + share);
        }
    }

    /// <summary>Breathing moves the head, and also the blood in the skin.</summary>
    public void Breathing(double size)
    {
        double perMinute = dice.Chance(0.85) ? dice.Uniform(8, 26) : dice.Uniform(26, 60);
        double[] angles = _rhythms.Angles(perMinute, dice.LogUniform(0.03, 0.2));
        float[] course = _rhythms.Tone(angles, dice.LogUniform(0.03, 0.4), dice.LogUniform(0.01, 0.12));
        Stage.Add(Source.Movement, Rhythms.Times(course, _rhythms.Swell(0.25, 5)), NearlyGrey(0.12), size);
        if (perMinute < 22 && dice.Chance(0.4))
        {
            Stage.Add(Source.Blood, _rhythms.Tone(angles, 0.1, 0), lighting.Blood, size * dice.LogUniform(0.1, 0.6));
        }
    }

    /// <summary>Nodding, chewing, pedalling or a tremor.</summary>
    public void Sway()
    {
        double[] angles = _rhythms.Angles(dice.LogUniform(22, 200), dice.LogUniform(0.001, 0.1));
        float[] gain = Rhythms.Times(_rhythms.OnAndOff(), _rhythms.Swell(dice.Uniform(0, 0.4), 4));
        float[] Course() =>
            Rhythms.Times(gain, _rhythms.Tone(angles, dice.LogUniform(0.03, 0.9), dice.LogUniform(0.01, 0.3)));

        double size = dice.LogUniform(footage.GridSide == 1 ? 0.15 : 0.05, 4) * Percent;
        Source source = dice.Chance(0.8) ? Source.Movement : Source.Surface;
        Stage.Add(source, Course(), NearlyGrey(0.06), size);
        Stage.Add(source, Course(), lighting.Glare + AnyColour(0.06), size * dice.LogUniform(0.03, 0.8));
    }

    /// <summary>
    /// A lamp or aliased mains, which keeps perfect time. A television has any colour, and only the room gives it away.
    /// </summary>
    public void Flicker()
    {
        double perMinute = dice.Chance(0.6) ? dice.Uniform(40, 130) : dice.Uniform(22, 260);
        double[] angles = _rhythms.Angles(perMinute, dice.LogUniform(1e-5, 3e-3));
        bool isInRoom = HasRoom && dice.Chance(0.85);
        float[] course = dice.Uniform(0, 1) switch
        {
            < 0.65 => _rhythms.Tone(angles, dice.LogUniform(0.002, 0.05), dice.LogUniform(0.001, 0.02)),
            < 0.85 when isInRoom || !lighting.IsGrey => _rhythms.Tone(
                angles,
                dice.Uniform(0, 0.5),
                dice.Uniform(0, 0.3)
            ),
            _ => [.. angles.Select(angle => (float)Math.Clamp(5 * Math.Sin(angle), -1, 1))],
        };
        Rgb colour =
            isInRoom && dice.Chance(0.5)
                ? Lighting.UsualBlood(dice) + AnyColour(0.2)
                : dice.Pick(NearlyGrey(0.01), NearlyGrey(0.1), lighting.Glare);
        double size = dice.LogUniform(0.03, dice.Chance(0.8) ? 2 : 25) * Percent;
        HasMachineRhythm |= size > PlainSize;
        Stage.Add(
            isInRoom ? Source.RoomLight : Source.SpotLight,
            Rhythms.Times(course, _rhythms.OnAndOff()),
            colour,
            size
        );
    }

    /// <summary>A screen whose light wanders in any colour.</summary>
    public void Screen() =>
        Stage.Add(
            Source.RoomLight,
            _rhythms.Noise(dice.Uniform(1, 2.5), mayHump: true),
            NearlyGrey(0.4),
            dice.LogUniform(0.05, 2) * Percent
        );

    public void FramePattern()
    {
        int period = dice.Chance(0.7)
            ? dice.Pick(6, 8, 10, 12, 12, 12, 15, 16, 20, 24, 25, 30, 30, 32, 48, 50, 60)
            : (int)dice.LogUniform(4, 121);
        FramePattern(period, dice.LogUniform(0.02, 0.8) * Percent);
    }

    public void FramePattern(int period, double size)
    {
        HasMachineRhythm |= size > PlainSize;
        for (int part = dice.Pick(0, 0, 1, 2); part >= 0; part--)
        {
            float[] course = Rhythms.Times(
                _rhythms.FramePattern(period),
                _rhythms.Swell(dice.Uniform(0, 0.5), dice.LogUniform(1, 10))
            );
            Rgb colour = dice.Chance(0.3) ? Lighting.UsualBlood(dice) : dice.Pick(lighting.Glare, AnyColour(1));
            Stage.Add(Source.Codec, course, colour, size * dice.LogUniform(0.3, 1));
        }
    }

    /// <summary>
    /// What a codec has done to the mean of the skin, again, larger and in another colour: other codecs round
    /// otherwise.
    /// </summary>
    public void EvenCodecDrift()
    {
        float[] means =
        [
            .. Enumerable
                .Range(0, footage.Frames)
                .Select(frame => Vectors.Dot(footage.Coverage, footage.Cells(frame)[footage.CellCount..])),
        ];
        float[] course = [.. means.Select(mean => (mean / (means[0] + 1)) - 1)];
        Vectors.RemoveMean(course);
        Stage.Add(
            Source.SpotLight,
            course,
            dice.Pick(lighting.Glare, lighting.Blood),
            dice.Sign() * dice.LogUniform(0.7, 6)
        );
    }

    public void Jolts(double size)
    {
        for (int jolt = dice.Below(4); jolt >= 0; jolt--)
        {
            Stage.Add(
                dice.Pick(Source.Movement, Source.RoomLight),
                _rhythms.Jolt(),
                NearlyGrey(0.2) * dice.Sign(),
                size * dice.LogUniform(0.02, 1)
            );
        }
    }

    /// <summary>
    /// The sensor's noise. The channels share the part that is in luma, and cells share it all when they are smaller
    /// than pixels.
    /// </summary>
    public void Finish(double size)
    {
        bool isShared = footage.GridSide > 1 && dice.Chance(0.2);
        Source source = isShared || footage.GridSide == 1 ? Source.SpotLight : Source.Surface;
        Stage.Add(source, dice.Noise(footage.Frames).ToArray(), lighting.Glare, size * dice.Uniform(0, 1.5));
        for (int direction = 0; direction < 3 && isShared; direction++)
        {
            Stage.Add(source, dice.Noise(footage.Frames).ToArray(), AnyColour(0.6), size);
        }

        var noise = new Rgb((float)dice.Uniform(0.4, 1.2), (float)dice.Uniform(0.3, 1), (float)dice.Uniform(0.6, 2));
        Stage.Perform(noise * (float)(size * dice.LogUniform(isShared ? 0.003 : 0.3, 1.2)));
    }

    private float[] Beat(double size)
    {
        float[] wave = Rhythms.Times(footage.Heart.Wave, _rhythms.Swell(dice.Uniform(0, 0.35), dice.LogUniform(2, 10)));
        Stage.Add(Source.Blood, wave, lighting.Blood, -size);

        // The channels see different depths, and so are not quite in step.
        float[] slope = [.. wave.Select((value, i) => value - wave[Math.Max(0, i - 2)])];
        Stage.Add(Source.Blood, slope, AnyColour(dice.Uniform(0, 0.4)) * new Rgb(1, 0, 1), size);
        return wave;
    }

    private Rgb AnyColour(double deviation) =>
        new((float)dice.Gaussian(deviation), (float)dice.Gaussian(deviation), (float)dice.Gaussian(deviation));

    private Rgb NearlyGrey(double deviation) => new Rgb(1, 1, 1) + AnyColour(deviation);
}
