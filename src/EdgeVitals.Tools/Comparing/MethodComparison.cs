using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Recordings.References;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Tools.Evaluating;
using EdgeVitals.Tools.Measuring;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Tools.Comparing;

/// <summary>Reads one recording once, and hands each frame to every method at every level of noise.</summary>
/// <param name="noises">The first is 0.</param>
internal sealed class MethodComparison(
    ScoredInput subject,
    Settings settings,
    Scoring scoring,
    double[] noises,
    Action<string?> warn
)
{
    /// <summary>
    /// Without a reference, a second has a rate to compare with only if this many methods gave a number.
    /// </summary>
    private const int LeastVoices = 3;

    private readonly PixelNoise _noise = new();

    public MethodResult[] Run()
    {
        using Recording recording = Recording.Open(
            subject.Input,
            new TimeOptions(FramesPerSecond: scoring.FramesPerSecond)
        );
        MethodResult[] entries = recording switch
        {
            VideoRecording video => RunVideo(video),
            LogRecording { IsOximeter: false } trace => RunTrace(trace),
            _ => throw new InputException(
                $"{subject.Input}: "
                    + "methods are compared on a video or a colour trace, not on an oximeter log or saved readings"
            ),
        };
        return subject.Reference is null ? AgainstEachOther(entries) : entries;
    }

    /// <summary>Puts the median of the methods' noise-free numbers in the place of a reference.</summary>
    private static MethodResult[] AgainstEachOther(MethodResult[] entries)
    {
        ILookup<(string, long), double> numbers = (
            from entry in entries
            where entry.Noise == 0
            from trial in entry.Trials
            from point in trial.Points
            where point.Bpm is not null
            select (Key: (trial.Bed, point.Second), Bpm: point.Bpm!.Value)
        ).ToLookup(number => number.Key, number => number.Bpm);
        double? Median(string bed, long second) =>
            numbers[(bed, second)].Count() >= LeastVoices ? numbers[(bed, second)].Median() : null;
        return
        [
            .. entries.Select(entry =>
                entry with
                {
                    Trials =
                    [
                        .. entry.Trials.Select(trial =>
                            trial with
                            {
                                Points =
                                [
                                    .. trial.Points.Select(point =>
                                        point with
                                        {
                                            ReferenceBpm = Median(trial.Bed, point.Second),
                                        }
                                    ),
                                ],
                            }
                        ),
                    ],
                }
            ),
        ];
    }

    private MethodResult[] RunVideo(VideoRecording video)
    {
        using var detector = new BlazeFaceDetector();
        return Run(video, video.Frames(), _noise.Add, traceBed: null, method =>
        {
            var ward = new Ward(settings.ToWardOptions() with { Method = method }, detector);
            return new Analyser<Frame>(ward.Push, ward.Finish, ward.Describe);
        });
    }

    private MethodResult[] RunTrace(LogRecording trace) =>
        Run(
            trace,
            trace.Colours(),
            (row, deviation) => (row.TimeSeconds, _noise.Add(row.Colour, deviation)),
            settings.Beds.Items[0].Id,
            method =>
            {
                var monitor = new TraceMonitor(trace.SiteOf(settings), method);
                return new Analyser<(double TimeSeconds, Rgb Colour)>(
                    (row, readings) => monitor.Push(row.TimeSeconds, row.Colour, readings),
                    monitor.Finish,
                    _ => monitor.Describe()
                );
            }
        );

    private MethodResult[] Run<TInput>(
        Recording recording,
        IEnumerable<TInput> inputs,
        Func<TInput, double, TInput> addNoise,
        string? traceBed,
        Func<string, Analyser<TInput>> create
    )
    {
        MethodRun<TInput>[][] levels =
        [
            .. noises.Select(noise =>
                PulseMethods
                    .Names.Select(method => new MethodRun<TInput>(
                        method,
                        noise,
                        create(method),
                        new TrialBuilder(subject, scoring),
                        traceBed
                    ))
                    .ToArray()
            ),
        ];
        var loader = new ReferenceLoader(subject, scoring, recording);
        int turn = 0;
        using (var bar = new ProgressBar())
        {
            foreach (TInput input in inputs)
            {
                turn = (turn + 1) % levels[0].Length;
                foreach (MethodRun<TInput>[] entrants in levels)
                {
                    TInput seen = entrants[0].Noise > 0 ? addNoise(input, entrants[0].Noise) : input;
                    // Whoever goes first pays for bringing the frame into the cache, so they take turns.
                    for (int i = 0; i < entrants.Length; i++)
                    {
                        entrants[(i + turn) % entrants.Length].Push(seen);
                    }
                }

                loader.Reach(levels[0][0].Seconds);
                bar.Show(recording.Progress, levels[0][0].Seconds);
            }
        }

        warn(recording.Warning);
        ReferenceFile? reference = loader.Finish(warn);
        return
        [
            .. levels
                .SelectMany(entrants => entrants)
                .Select(entrant => entrant.Finish(trials => trials.Build(reference))),
        ];
    }
}
