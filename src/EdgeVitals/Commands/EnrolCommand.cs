using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Photographs;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;

namespace EdgeVitals.Commands;

[CliCommand(86)]
internal sealed class EnrolCommand : Command
{
    private readonly PatientArgument _patient = new();
    private readonly Argument<string[]> _photographs = new("PHOTO")
    {
        Description = "JPEG or PNG files that show this patient alone.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly SettingsOptions _settings;

    public EnrolCommand()
        : base("enrol", "Store a patient's face, so that `examine` can suggest who they are. This needs their consent.")
    {
        Arguments.Add(_patient);
        Arguments.Add(_photographs);
        _settings = new SettingsOptions(this);
        SetAction(Run);
    }

    private static FacePrint PrintOf(string path, FaceReader reader) =>
        reader.ReadAll(Photograph.Read(path).Frame, Zone.Whole) switch
        {
            [{ Look.Print: { } print }] => print,
            [{ Look.Flaw: { } flaw }] => throw new InputException($"{path}: {Explanations.Of(flaw)}"),
            [] => throw new InputException($"{path}: {Explanations.Of(Messages.NoNameReason.NoFace)}"),
            _ => throw new InputException($"{path}: {Explanations.SeveralFaces}"),
        };

    private int Run(ParseResult parsed)
    {
        Settings settings = _settings.LoadForBox(parsed, needsCamera: false);
        string patient = _patient.Read(parsed);
        using var reader = new FaceReader(settings.Faces.ModelsDir);
        FacePrint[] prints = [.. parsed.GetRequiredValue(_photographs).Select(path => PrintOf(path, reader))];
        DateTimeOffset expires = new Gallery(settings, TimeProvider.System).Enrol(patient, prints);
        Console.WriteLine($"Enrolled {patient} until {expires:yyyy-MM-dd HH:mm} UTC");
        return ExitCode.Done;
    }
}
