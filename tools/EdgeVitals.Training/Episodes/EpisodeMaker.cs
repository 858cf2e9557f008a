using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>
/// Decides what kind of episode comes next, and how often each thing happens in it. These shares are the network's
/// priors.
/// </summary>
internal sealed class EpisodeMaker(Footage[] films, RealNoise realNoise)
{
    private const double Percent = 0.01;

    /// <summary>
    /// To take a machine for a pulse is worse than to miss a pulse, and goes on for hours: such seconds count this many
    /// times.
    /// </summary>
    private const float MachineWeight = 3;

    public void Make(Dice dice, Episode episode)
    {
        double kind = dice.Uniform(0, 1);
        bool isFinger = kind < 0.11;
        Script script = kind switch
        {
            < 0.11 => Finger(dice),
            < 0.59 => Face(dice, gridSide: 1),
            < 0.66 => Pattern(dice),
            < 0.81 => Face(dice, SkinSampler.GridSide),
            _ => Film(dice),
        };
        Footage footage = script.Footage;
        if (script.Lighting.IsGrey)
        {
            Sets.MakeGrey(footage);
        }

        if (dice.Chance(0.04))
        {
            Sets.RepeatFrames(footage, dice.Pick(2, 3, 5, 6, 10));
        }

        episode.Record(
            footage,
            isFinger ? Site.Finger : Site.Face,
            Profile(dice, script.Lighting),
            TruthSecondsAgo(dice, isFinger)
        );
        episode.NoPulseWeight = script.HasMachineRhythm ? MachineWeight : 1;
    }

    /// <summary>References differ in the stretch that they average, and confidence should allow for that.</summary>
    private static (double From, double To) TruthSecondsAgo(Dice dice, bool isFinger)
    {
        if (dice.Chance(isFinger ? 0.4 : 0.7))
        {
            return (10, 0);
        }

        double to = dice.Uniform(0, 3);
        return (dice.Uniform(7, 14), to);
    }

    /// <summary>What calibration might have learnt: about the pulse's colour, or one from another light.</summary>
    private static PulseProfile? Profile(Dice dice, Lighting lighting)
    {
        if (lighting.IsGrey || !dice.Chance(lighting.IsOdd ? 0.75 : 0.05))
        {
            return null;
        }

        Rgb colour = dice.Chance(0.88) ? lighting.Blood : Lighting.Draw(dice).Blood;
        colour += new Rgb((float)dice.Gaussian(0.08), 0, (float)dice.Gaussian(0.1));
        colour *= 1 / Math.Max(colour.R, Math.Max(colour.G, colour.B));
        return new PulseProfile(colour, Enumerable.Repeat(1f, PulseProfile.GridSide * PulseProfile.GridSide));
    }

    private static Script Finger(Dice dice)
    {
        Lighting lighting = Lighting.Grey((float)dice.Uniform(40, 180));
        Footage footage = Sets.Still(dice, lighting.Skin, dice.Chance(0.88) ? 1 : SkinSampler.GridSide);
        Array.Clear(footage.PatchIsClear);
        var script = new Script(dice, footage, lighting);
        if (dice.Chance(0.88))
        {
            footage.Heart = Heart(dice, footage, mayBeSine: true);
            script.FingerPulse();
        }

        script.Restlessness(dice.LogUniform(0.01, 1) * Percent);
        Sometimes(dice, 0.7, () => script.Breathing(dice.LogUniform(0.02, 1) * Percent));
        Sometimes(dice, 0.5, () => script.Jolts(15 * Percent));
        Sometimes(dice, 0.05, script.FramePattern);
        script.Finish(dice.LogUniform(0.004, dice.Chance(0.85) ? 0.2 : 2) * Percent);

        // Nothing tracks a fingertip.
        Array.Clear(footage.AllMotion);
        return script;
    }

    private static Heartbeat Heart(Dice dice, Footage footage, bool mayBeSine) =>
        dice.Uniform(0, 1) switch
        {
            < 0.025 => Hearts.Paced(dice, footage.Times, mayBeSine),
            < 0.055 => Hearts.Irregular(dice, footage.Times),
            < 0.095 => Hearts.Slow(dice, footage.Times, mayBeSine),
            _ => MostlyUneventful(dice, footage, mayBeSine),
        };

    /// <summary>
    /// Leaps and stops are rarer than in the few films, so that a steady pulse is trusted through a bad spell.
    /// </summary>
    private static Heartbeat MostlyUneventful(Dice dice, Footage footage, bool mayBeSine)
    {
        Heartbeat heart = Hearts.Draw(dice, footage.Times, mayBeSine);
        return heart.HasEvent && dice.Chance(0.55) ? Hearts.Draw(dice, footage.Times, mayBeSine) : heart;
    }

    private static void Sometimes(Dice dice, double share, Action happen)
    {
        if (dice.Chance(share))
        {
            happen();
        }
    }

    private Script Face(Dice dice, int gridSide)
    {
        Lighting lighting = Lighting.Draw(dice);
        Footage footage = Sets.Still(dice, lighting.Skin, gridSide);
        var script = new Script(dice, footage, lighting);
        bool isTrace = gridSide == 1,
            isCalm = dice.Chance(lighting.IsGrey ? 0.35 : 0.15);
        bool isSteady = isCalm || dice.Chance(0.15);
        bool hasRealNoise = isTrace && !isSteady && dice.Chance(0.14);

        // What stirs like a person mostly has a pulse. What lies quite still may as well be a photograph.
        bool hasPulse = dice.Chance(isSteady || hasRealNoise ? 0.62 : 0.91);
        if (hasPulse)
        {
            footage.Heart = Heart(dice, footage, mayBeSine: !lighting.IsGrey && lighting.Blood.R < 0.6);
            script.FacePulse();
        }

        Sometimes(dice, isCalm ? 0 : 1, () =>
            script.Restlessness(dice.LogUniform(0.008, lighting.IsGrey ? 0.4 : 1.2) * Percent, isSteady)
        );
        Sometimes(dice, isSteady ? (hasPulse ? 0.4 : 0.15) : 0.7, () =>
            script.Breathing(dice.LogUniform(0.01, 0.6) * Percent)
        );
        Sometimes(dice, isTrace && lighting.IsGrey ? 0.05 : 0.17, script.Sway);
        Sometimes(dice, isTrace && !lighting.IsGrey ? 0.07 : 0.2, script.Flicker);
        Sometimes(dice, isTrace ? 0.03 : 0.1, script.Screen);
        Sometimes(dice, (isTrace ? 0.18 : 0.05) * (hasPulse ? 1 : 1.5), script.FramePattern);
        Sometimes(dice, isSteady ? 0.1 : 0.4, () => script.Jolts(dice.Pick(4, 4, 4, 30) * Percent));
        Sometimes(dice, hasRealNoise ? 1 : 0, () => realNoise.AddTo(script.Stage, dice, footage.Frames));
        script.Finish((dice.Chance(0.93) ? dice.LogUniform(0.008, 0.4) : dice.LogUniform(0.4, 2)) * Percent);
        return script;
    }

    /// <summary>
    /// The hardest impostor: a trace with a pattern so short, or so drowned, that little gives it away but its step
    /// with the frames.
    /// </summary>
    private Script Pattern(Dice dice)
    {
        Lighting lighting = Lighting.Draw(dice);
        Footage footage = Sets.Still(dice, lighting.Skin, gridSide: 1);
        var script = new Script(dice, footage, lighting);
        double noise = dice.LogUniform(0.012, 1) * Percent,
            framesPerMinute = 60 / (footage.Times[^1] / footage.Frames);
        int period = Math.Max(
            4,
            (int)Math.Round(framesPerMinute / (dice.Chance(0.6) ? dice.Uniform(90, 240) : dice.Uniform(28, 90)))
        );
        script.FramePattern(period, noise * dice.LogUniform(period < 18 ? 0.25 : 1, noise < 0.08 * Percent ? 20 : 4));
        if (dice.Chance(0.25))
        {
            footage.Heart = Hearts.Draw(dice, footage.Times, mayBeSine: false);
            script.FacePulse();
        }

        Sometimes(dice, 0.6, () => script.Restlessness(noise * dice.LogUniform(0.2, 3)));
        Sometimes(dice, noise > 0.2 * Percent ? 0.6 : 0, () => realNoise.AddTo(script.Stage, dice, footage.Frames));
        script.Finish(noise);
        return script;
    }

    private Script Film(Dice dice)
    {
        Footage film = dice.Pick(films),
            footage = Sets.Replay(dice, film, asTrace: dice.Chance(0.2));
        float Level(int channel) =>
            1 + (Vectors.Dot(film.Coverage, film.Cells(0)[(channel * film.CellCount)..]) / Vectors.Sum(film.Coverage));

        var skin = new Rgb(Level(0), Level(1), Level(2));
        bool isGrey = Math.Abs(skin.R - skin.B) < 1 || dice.Chance(0.1);
        Lighting lighting = isGrey
            ? Lighting.Grey(skin.G)
            : new Lighting(skin, Lighting.UsualBlood(dice), IsGrey: false);
        var script = new Script(dice, footage, lighting) { HasMachineRhythm = true };
        bool isPhotograph = film.Heart.Beats[^1] == 0;
        Sets.Amplify(
            footage,
            (float)(isPhotograph ? dice.Sign() * dice.LogUniform(0.5, 3) : dice.LogUniform(0.6, 1.5))
        );
        Sometimes(dice, isPhotograph ? 0.35 : 0, script.EvenCodecDrift);
        if (isPhotograph && dice.Chance(0.25))
        {
            footage.Heart = Hearts.Draw(dice, footage.Times, mayBeSine: false);
            script.FacePulse();
        }

        Sometimes(dice, 0.25, () => script.Restlessness(dice.LogUniform(0.005, 0.2) * Percent));
        Sometimes(dice, 0.08, script.Flicker);
        script.Finish(dice.Chance(0.6) ? 0 : dice.LogUniform(0.002, 0.03) * Percent);
        return script;
    }
}
