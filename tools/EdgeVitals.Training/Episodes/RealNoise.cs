using System.Globalization;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>
/// Traces of real skin whose pulse compression has erased. They are the only recordings of people that training sees.
/// </summary>
internal sealed class RealNoise(string traceFolder)
{
    private readonly float[][][] _traces =
    [
        .. Directory.GetFiles(traceFolder, "skin-*.csv").Order(StringComparer.Ordinal).Select(ReadLogs),
    ];

    /// <summary>
    /// Adds a stretch of one, a row for each frame: played at another frame rate, it is another noise.
    /// </summary>
    public void AddTo(Stage stage, Dice dice, int frames)
    {
        float[][] rows = dice.Pick(_traces);
        int start = dice.Below(rows.Length),
            step = dice.Sign();
        double size = dice.Chance(0.4) ? 1 : dice.LogUniform(0.1, 1);
        for (int channel = 0; channel < 3; channel++)
        {
            float[] course =
            [
                .. Enumerable
                    .Range(0, frames)
                    .Select(frame => rows[Reflect(start + (step * frame))][channel] - rows[start][channel]),
            ];
            stage.Add(
                Source.Surface,
                course,
                new Rgb(channel == 0 ? 1 : 0, channel == 1 ? 1 : 0, channel == 2 ? 1 : 0),
                size
            );
        }

        int Reflect(int row) => (int)Math.Abs(Math.IEEERemainder(row, 2 * (rows.Length - 1)));
    }

    private static float[][] ReadLogs(string path) =>
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line =>
                    line.Split(',')
                        .Skip(1)
                        .Select(cell => MathF.Log(2 + float.Parse(cell, CultureInfo.InvariantCulture)))
                        .ToArray()
                ),
        ];
}
