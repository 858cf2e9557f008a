using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Photographs;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Commands;

[CliCommand(87)]
internal sealed class ExamineCommand : Command
{
    private readonly Argument<string[]> _inputs = new("INPUT")
    {
        Description = "Photographs (JPEG or PNG) or videos.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> _json = new("--json") { Description = "One face a line, and nothing else." };
    private readonly Option<double?> _fps = TimeFlags.FramesPerSecond();
    private readonly SettingsOptions _settings;

    public ExamineCommand()
        : base("examine", "Who each face may be, and what it shows; from a video, also pulse and breathing.")
    {
        Arguments.Add(_inputs);
        Options.Add(_json);
        Options.Add(_fps);
        _settings = new SettingsOptions(this);
        SetAction(Run);
    }

    private static List<ExaminationPayload> Examine(
        string path,
        VideoOptions options,
        FaceReader reader,
        Settings settings
    )
    {
        var examiner = new Examiner(new Gallery(settings, TimeProvider.System), TimeProvider.System);
        if (!Directory.Exists(path) && Photograph.IsOne(path))
        {
            Photograph photograph = Photograph.Read(path);
            return examiner.OfPhotograph(reader.ReadAll(photograph.Frame, Zone.Whole), photograph.Scale);
        }

        using IFrameSource video = RecordedVideo.Open(path, options);
        var sightings = new VideoSightings(reader);
        List<FaceSeries> people = sightings.Read(video, settings);
        if (sightings.FrameCount == 1)
        {
            throw new InputException($"{path} is a single picture, but not a JPEG or PNG file: save it as one");
        }

        Warnings.Print(video.Warning);
        return examiner.OfSeries(people, ExaminationSource.Video);
    }

    /// <summary>An input that cannot be read is told of at the end, so that the others are still examined.</summary>
    private int Run(ParseResult parsed)
    {
        Settings settings = _settings.LoadForBox(parsed, needsCamera: false);
        using var reader = new FaceReader(settings.Faces.ModelsDir);
        List<string> problems = [];
        foreach (string path in parsed.GetRequiredValue(_inputs).TakeWhile(_ => !StandardOutput.IsAbandoned))
        {
            try
            {
                List<ExaminationPayload> faces = Examine(
                    path,
                    new VideoOptions { FramesPerSecond = parsed.GetValue(_fps) },
                    reader,
                    settings
                );
                Warnings.Print(faces.Count == 0 ? $"{path}: no face was found" : null);
                foreach (ExaminationPayload face in faces.Select(face => face with { Input = path }))
                {
                    Console.WriteLine(
                        parsed.GetValue(_json)
                            ? Json.Serialize(face)
                            : string.Join('\n', ExaminationText.Lines(face).Select(Printable.Of))
                    );
                }
            }
            catch (InputException problem)
            {
                problems.Add(problem.Message);
            }
        }

        return problems.Count == 0 ? ExitCode.Done : throw new InputException(string.Join("; ", problems.Distinct()));
    }
}
