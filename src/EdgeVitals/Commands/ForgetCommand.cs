using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Hosting.Services;

namespace EdgeVitals.Commands;

/// <summary>It needs no model, so that a face can still be erased when their package has been removed.</summary>
[CliCommand(88)]
internal sealed class ForgetCommand : Command
{
    private readonly PatientArgument _patient = new();
    private readonly SettingsOptions _settings;

    public ForgetCommand()
        : base("forget", "Erase an enrolled patient's face and examinations.")
    {
        Arguments.Add(_patient);
        _settings = new SettingsOptions(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var gallery = new Gallery(_settings.LoadForBox(parsed, needsCamera: false), TimeProvider.System);
        string patient = _patient.Read(parsed);
        if (!gallery.Forget(patient))
        {
            throw new InputException($"{Gallery.NotEnrolled} in {gallery.Path}");
        }

        Console.WriteLine($"Erased the face and the examinations of {patient}");
        return ExitCode.Done;
    }
}
