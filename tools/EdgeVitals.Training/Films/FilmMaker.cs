using System.Numerics;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Films;

/// <summary>
/// Films a sitter, sends the film through a real encoder, and samples what comes out as the product would.
/// </summary>
internal static class FilmMaker
{
    private const int Frames = 1100;

    /// <param name="scratchFile">Where the encoded film is kept meanwhile.</param>
    public static Footage Make(Dice dice, string[] portraits, string scratchFile)
    {
        int framesPerSecond = dice.Pick(15, 20, 25, 25, 30, 30, 30);
        double[] times = [.. Enumerable.Range(0, Frames).Select(frame => (double)frame / framesPerSecond)];
        var footage = new Footage(times, SkinSampler.GridSide);
        if (dice.Chance(0.55))
        {
            footage.Heart = Hearts.Draw(dice, times, mayBeSine: false);
        }

        Sitter sitter = dice.Chance(0.88) ? Sitters.Photographed(dice.Pick(portraits)) : Sitters.Drawn(dice);
        var studio = new Studio(dice, sitter, isGrey: dice.Chance(0.4));
        Encode(dice, studio, footage, framesPerSecond, scratchFile);
        Sample(
            studio,
            footage,
            dice.Chance(0.85) ? FaceRegion.Face : dice.Pick(Enum.GetValues<FaceRegion>()),
            scratchFile
        );
        File.Delete(scratchFile);
        return footage;
    }

    private static void Encode(Dice dice, Studio studio, Footage footage, int framesPerSecond, string file)
    {
        FrameFormat format = studio.Format;
        float pulseSize = (float)dice.LogUniform(0.0012, 0.008);
        Vector2[] shifts = Movement(dice, footage, studio.Face.Size);
        string encoder = Encoders.Draw(dice, format.Width * format.Height, framesPerSecond);
        string options =
            $"-f rawvideo -pix_fmt yuv420p -s {format.Width}x{format.Height} "
            + $"-r {framesPerSecond} -i - {encoder} -f nut";
        using var frame = new Frame(format);
        Ffmpeg.Run([.. options.Split(' '), file], (input, _) =>
        {
            for (int i = 0; i < Frames; i++)
            {
                studio.Expose(frame, pulseSize * footage.Heart.Wave[i], shifts[i]);
                input.Write(frame.Bytes);
            }
        });
    }

    /// <summary>
    /// A drift, a rhythmic sway, and the nod that each beat gives a head. Many sitters have none of them.
    /// </summary>
    private static Vector2[] Movement(Dice dice, Footage footage, double faceWidth)
    {
        float drift = dice.Chance(0.5) ? (float)(faceWidth * dice.LogUniform(0.0005, 0.015)) : 0;
        float[] across = dice.Wander(footage.Times, dice.LogUniform(0.4, 4));
        float[] down = dice.Wander(footage.Times, dice.LogUniform(0.4, 4));
        Vector2 sway = dice.Chance(0.2) ? Heading(dice.LogUniform(0.001, 0.03)) : default;
        Vector2 nod = dice.Chance(0.6) ? Heading(dice.LogUniform(0.0002, 0.003)) : default;
        double swayHz = dice.LogUniform(0.25, 2.5);
        int nodLag = dice.Below(6);
        var limit = new Vector2(Studio.MarginPixels - 1);
        return
        [
            .. footage.Times.Select(
                (time, i) =>
                    Vector2.Clamp(
                        (new Vector2(across[i], down[i]) * drift)
                            + (sway * (float)Math.Sin(Math.Tau * swayHz * time))
                            + (nod * footage.Heart.Wave[Math.Max(0, i - nodLag)]),
                        -limit,
                        limit
                    )
            ),
        ];

        Vector2 Heading(double widths)
        {
            (double sine, double cosine) = Math.SinCos(dice.Angle());
            return new Vector2((float)cosine, (float)sine) * (float)(widths * faceWidth);
        }
    }

    private static void Sample(Studio studio, Footage footage, FaceRegion region, string file)
    {
        var monitor = new PulseMonitor(Site.Face, SkinSampler.GridSide, "auto");
        var sampler = new SkinSampler(monitor, region);
        var tracker = new PatchTracker();
        using var frame = new Frame(studio.Format);
        Face face = studio.Face;
        string[] output = "-fps_mode passthrough -pix_fmt yuv420p -f rawvideo -".Split(' ');
        Ffmpeg.Run(["-threads", "1", "-i", file, .. output], (_, decoded) =>
        {
            for (int i = 0; i < Frames; i++)
            {
                decoded.ReadExactly(frame.Bytes);
                frame.TimeSeconds = footage.Times[i];
                if (i == 0)
                {
                    sampler.Start(frame, face);
                    tracker.Anchor(frame, Box.Square(face.X, face.Y, face.Size));
                }

                tracker.Follow(frame);
                Face followed = face with
                {
                    X = tracker.Box.CentreX,
                    Y = tracker.Box.CentreY,
                    Size = tracker.Box.Width,
                };
                sampler.Sample(frame, SkinSampler.GridOf(followed), tracker.Motion);
                sampler.Cells.CopyTo(footage.Cells(i));
                sampler.Patches.CopyTo(footage.Patches(i));
                tracker.Motion.CopyTo(footage.Motion(i));
            }
        });
        monitor.Window.Coverage.CopyTo(footage.Coverage, 0);
        monitor.Window.PatchIsClear.CopyTo(footage.PatchIsClear, 0);
    }
}
