using EdgeVitals.Training.Episodes;
using EdgeVitals.Training.Films;
using EdgeVitals.Training.Generating;
using EdgeVitals.Training.Learning;

const int Films = 300,
    FilmSeed = 1_000_000,
    FirstSeed = 2_000_000,
    LastSeed = 3_000_000;

if (args is not [string recordings, string filmFolder, string weightsFile])
{
    Console.Error.WriteLine("Usage: EdgeVitals.Training DATA FILM-FOLDER WEIGHTS.cs");
    return 2;
}

string portraits = Path.Combine(recordings, "portraits"),
    traces = Path.Combine(recordings, "traces");
if (!Directory.Exists(portraits) || !Directory.Exists(traces))
{
    Console.Error.WriteLine($"Training needs {portraits}/*.jpg and {traces}/skin-*.csv: see docs/method.md.");
    return 1;
}

MathNet.Numerics.Control.UseSingleThread();
Console.WriteLine($"encoding {Films} films");
Footage[] films = FilmLibrary.Load(portraits, filmFolder, Films, FilmSeed);
var maker = new EpisodeMaker(films, new RealNoise(traces));
var lookAlikes = new LookAlikes(maker);
float[][] networks = await Task.WhenAll(
    Task.Run(() => Train("short", usualSteps: 8400, lookAlikeSteps: 1400)),
    Task.Run(() => Train("long", usualSteps: 16800, lookAlikeSteps: 2000))
);
WeightsFile.Write(weightsFile, [.. networks.SelectMany(weights => weights)]);
return 0;

float[] Train(string name, int usualSteps, int lookAlikeSteps)
{
    float[] weights = new Trainer(maker.Make, FirstSeed).Train(null, usualSteps, learningRate: 0.006f, Report);
    return new Trainer(lookAlikes.Make, LastSeed).Train(
        WeightsFile.Rounded(weights),
        lookAlikeSteps,
        learningRate: 0.0008f,
        Report
    );

    void Report(string progress) => Console.WriteLine($"{name}: {progress}");
}
