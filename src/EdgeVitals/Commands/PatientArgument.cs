using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Faces.Patients;

namespace EdgeVitals.Commands;

internal sealed class PatientArgument : Argument<string>
{
    public PatientArgument()
        : base("PATIENT") => Description = "An opaque reference, such as a record's number.";

    public string Read(ParseResult parsed) =>
        PatientReference.Clean(parsed.GetRequiredValue(this)) ?? throw new InputException(PatientReference.Rule);
}
