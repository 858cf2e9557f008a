using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Commands;

[CliCommand(20)]
internal sealed class MeasureCommand : Command
{
    private readonly Argument<string> _input = new("INPUT")
    {
        Description =
            "A video, a folder of numbered pictures, - for Y4M on standard input, a trace (t,r,g,b) or an oximeter log (t,red,ir).",
    };

    private readonly Option<bool> _json = new("--json") { Description = "One reading a line, and nothing else." };
    private readonly Option<bool> _events = new("--events")
    {
        Description = "In place of readings, the alarm events that they raise, as JSON lines.",
    };
    private readonly Option<bool> _observations = new("--observations")
    {
        Description = "In place of readings, what was seen before any decision, as JSON lines. They can be an INPUT.",
    };
    private readonly Option<bool> _admitted = new("--admitted")
    {
        Description = "Start with a patient admitted to every bed.",
    };
    private readonly Option<double?> _fps = TimeFlags.FramesPerSecond();
    private readonly Option<TimeUnit?> _timeUnit = TimeFlags.Unit(
        "The unit of a trace's or a log's times, if it states none."
    );
    private readonly MeasuringOptions _measuring;

    public MeasureCommand()
        : base("measure", "Readings from a recording, as fast as it can be read.")
    {
        Arguments.Add(_input);
        Options.Add(_json);
        Options.Add(_events);
        Options.Add(_observations);
        Options.Add(_admitted);
        Options.Add(_fps);
        Options.Add(_timeUnit);
        _measuring = new MeasuringOptions(this);
        SetAction(Run);
    }

    private static void PrintEvents(Recording recording, Settings settings)
    {
        var replay = new AlarmReplay(settings, showsChest: recording is not LogRecording);
        using var bar = new ProgressBar();
        foreach (BedReading reading in recording.MeasureBeds(settings).TakeWhile(_ => !StandardOutput.IsAbandoned))
        {
            foreach (EventPayload raised in replay.Take(reading))
            {
                bar.Clear();
                Console.WriteLine(Json.Serialize(raised));
            }

            bar.Show(recording.Progress, reading.Second);
        }
    }

    private static void PrintObservations(Recording recording, Settings settings)
    {
        if (recording is LogRecording or SavedReadings)
        {
            throw new InputException("--observations needs a video: nothing else shows what happens at a bed");
        }

        using var bar = new ProgressBar();
        foreach (BedReading reading in recording.MeasureBeds(settings).TakeWhile(_ => !StandardOutput.IsAbandoned))
        {
            bar.Clear();
            Console.WriteLine(Json.Serialize(ObservationPayload.From(reading.Observation!.Value)));
            bar.Show(recording.Progress, reading.Second);
        }
    }

    private void CheckFlags(ParseResult parsed, Settings settings)
    {
        if (parsed.GetValue(_events) && parsed.GetValue(_observations))
        {
            throw new InputException("give either --events or --observations");
        }

        if (parsed.GetValue(_admitted) && settings.Beds.Auto)
        {
            throw new InputException("--admitted needs beds: where every face is measured, nobody can be admitted");
        }
    }

    private int Run(ParseResult parsed)
    {
        Settings settings = _measuring.Load(parsed);
        CheckFlags(parsed, settings);
        string path = parsed.GetRequiredValue(_input);
        using Recording recording = Recording.Open(
            path,
            new TimeOptions(parsed.GetValue(_timeUnit), parsed.GetValue(_fps))
        );
        recording.IsAdmitted = parsed.GetValue(_admitted);
        if (parsed.GetValue(_events) || parsed.GetValue(_observations))
        {
            Action<Recording, Settings> print = parsed.GetValue(_events) ? PrintEvents : PrintObservations;
            print(recording, settings);
            Warnings.Print(recording.Warning);
            return ExitCode.Done;
        }

        ReadingTable? table = parsed.GetValue(_json)
            ? null
            : new ReadingTable(Console.Out, settings.Beds.Items.Max(bed => bed.Id.Length));
        bool any = false;
        using (var bar = new ProgressBar())
        {
            foreach (ReadingPayload reading in recording.Measure(settings))
            {
                if (StandardOutput.IsAbandoned)
                {
                    return ExitCode.Done;
                }

                if (!Console.IsOutputRedirected)
                {
                    bar.Clear();
                }

                if (table is null)
                {
                    Console.WriteLine(Json.Serialize(reading));
                }

                table?.Add(reading);
                bar.Show(recording.Progress, reading.T);
                any = true;
            }
        }

        if (any)
        {
            table?.Summarise();
        }

        Warnings.Print(recording.Warning ?? (any ? null : $"{path} is shorter than a second, so there is no reading"));
        return ExitCode.Done;
    }
}
