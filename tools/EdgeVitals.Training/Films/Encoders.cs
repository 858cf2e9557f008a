using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Films;

/// <summary>Draws an encoder and its settings from those that cameras use.</summary>
internal static class Encoders
{
    private const int ShortestKeyInterval = 8;
    private const double LongestKeySeconds = 4;

    /// <returns>
    /// ffmpeg's options for the output. Each encoder has one thread, so that it gives the same bytes every time.
    /// </returns>
    public static string Draw(Dice dice, int pixels, int framesPerSecond)
    {
        int keyInterval = dice.Chance(0.4)
            ? dice.Pick(1, 1, 1, 2, 2) * framesPerSecond
            : (int)Math.Round(dice.LogUniform(ShortestKeyInterval, LongestKeySeconds * framesPerSecond));
        int bitRate = (int)(dice.LogUniform(0.03, 0.9) * pixels * framesPerSecond);
        string rate = dice.Uniform(0, 1) switch
        {
            < 0.5 => $"-b:v {bitRate}",
            < 0.7 => $"-b:v {bitRate} -maxrate {bitRate} -bufsize {bitRate}",
            _ => $"-crf {12 + dice.Below(20)}",
        };
        string quantiser = dice.Chance(0.5) ? $"-q:v {2 + dice.Below(9)}" : $"-b:v {2 * bitRate}";
        int bFrames = dice.Pick(0, 0, 0, 1, 2, 3);
        string preset = dice.Pick("ultrafast", "superfast", "veryfast", "veryfast", "veryfast", "fast");
        string refresh = dice.Chance(0.06) ? " -intra-refresh 1" : "";
        return "-threads 1 "
            + dice.Uniform(0, 1) switch
            {
                < 0.52 =>
                    $"-c:v libx264 -preset {preset} -bf {bFrames} -sc_threshold 0 -g {keyInterval} {rate}{refresh}",
                < 0.68 => $"-c:v libx265 -preset {dice.Pick("ultrafast", "ultrafast", "veryfast")} {rate} -x265-params "
                    + $"log-level=error:pools=none:frame-threads=1:scenecut=0:keyint={keyInterval}:bframes={bFrames}",
                < 0.86 => $"-c:v mpeg4 -bf {Math.Min(bFrames, 2)} -g {keyInterval} {quantiser}",
                < 0.93 => $"-c:v mjpeg -strict unofficial {quantiser}",
                _ => "-c:v rawvideo",
            };
    }
}
