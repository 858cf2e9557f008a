using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>
/// The last part of the training: the usual episodes, with many more of those that are plain to see and still easily
/// mistaken. Among the usual ones they are too rare to be learnt, and yet each is a wrong number for hours, or silence
/// over a failing heart.
/// </summary>
internal sealed class LookAlikes(EpisodeMaker usual)
{
    private const double Percent = 0.01;
    private const float MachineWeight = 3;

    public void Make(Dice dice, Episode episode)
    {
        Script? script = dice.Uniform(0, 1) switch
        {
            < 0.04 => RockedFace(dice),
            < 0.10 => CleanPattern(dice),
            < 0.20 => CleanHeart(dice),
            _ => null,
        };
        if (script is null)
        {
            usual.Make(dice, episode);
            return;
        }

        if (script.Lighting.IsGrey)
        {
            Sets.MakeGrey(script.Footage);
        }

        episode.Record(script.Footage, Site.Face, profile: null, truthSecondsAgo: (10, 0));
        episode.NoPulseWeight = script.HasMachineRhythm ? MachineWeight : 1;
    }

    private static Script Begin(Dice dice, int gridSide, double greyShare = 0)
    {
        Lighting lighting = dice.Chance(greyShare)
            ? Lighting.Grey((float)dice.LogUniform(40, 180))
            : Lighting.Draw(dice);
        return new Script(dice, Sets.Still(dice, lighting.Skin, gridSide), lighting);
    }

    /// <summary>
    /// Rocking brings lips, hair and the wall into the cells, so its change can have any colour, blood's too.
    /// </summary>
    private static Script RockedFace(Dice dice)
    {
        Script script = Begin(dice, SkinSampler.GridSide);
        var rhythms = new Rhythms(dice, script.Footage.Times);
        double[] angles = rhythms.Angles(dice.LogUniform(30, 160), dice.LogUniform(0.0003, 0.05));
        float[] course = rhythms.Tone(angles, dice.LogUniform(0.02, 0.6), dice.LogUniform(0.01, 0.2));
        Rgb colour =
            script.Lighting.Blood
            + (new Rgb((float)dice.Gaussian(), 0, (float)dice.Gaussian()) * (float)dice.LogUniform(0.03, 0.8));
        script.Stage.Add(
            Source.Movement,
            course,
            colour,
            dice.LogUniform(0.03, 1) * Percent,
            faceWidths: dice.LogUniform(0.007, 0.06)
        );
        script.HasMachineRhythm = true;
        if (dice.Chance(0.35))
        {
            script.Footage.Heart = Hearts.Draw(dice, script.Footage.Times, mayBeSine: false);
            script.FacePulse();
        }

        script.Finish(dice.LogUniform(0.005, 0.08) * Percent);
        return script;
    }

    /// <summary>
    /// A codec's drift between key frames, in a quiet trace: a ramp has a beat's first harmonics, and then sharp edges.
    /// </summary>
    private static Script CleanPattern(Dice dice)
    {
        Script script = Begin(dice, gridSide: 1, greyShare: 0.25);
        int period = (int)dice.LogUniform(8, 90),
            offset = dice.Below(period);
        float[] ramp =
        [
            .. Enumerable.Range(offset, script.Footage.Frames).Select(frame => (float)(frame % period) / period),
        ];
        double noise = dice.LogUniform(0.01, 0.05) * Percent;
        Rgb colour = dice.Chance(0.7) ? script.Lighting.Blood : script.Lighting.Glare;
        script.Stage.Add(Source.Codec, ramp, colour, dice.Sign() * noise * dice.LogUniform(6, 40));
        script.HasMachineRhythm = true;
        script.Finish(noise);
        return script;
    }

    /// <summary>Its twin: a steady heart in as quiet a trace, as often as not a slow one.</summary>
    private static Script CleanHeart(Dice dice)
    {
        Script script = Begin(dice, gridSide: 1);
        double[] times = script.Footage.Times;
        bool mayBeSine = !script.Lighting.IsGrey && script.Lighting.Blood.R < 0.7;
        script.Footage.Heart = dice.Chance(0.65)
            ? Hearts.Slow(dice, times, mayBeSine, belowRangeShare: 0.2)
            : Hearts.Paced(dice, times, mayBeSine);
        script.Stage.Add(
            Source.Blood,
            script.Footage.Heart.Wave,
            script.Lighting.Blood,
            -dice.LogUniform(0.12, 0.55) * Percent
        );
        script.Finish(dice.LogUniform(0.01, 0.06) * Percent);
        return script;
    }
}
