using EdgeVitals.Messages;
using EdgeVitals.Tests.Rig;
using Firely.Fhir.Validation;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification.Source;
using Hl7.Fhir.Specification.Terminology;

namespace EdgeVitals.Tests.Messages;

public class FhirTests
{
    private const string Profiles = "http://hl7.org/fhir/StructureDefinition/";

    /// <summary>It resolves profiles and codes from the specification's own archive, with no network.</summary>
    private static readonly Lazy<Validator> Firely = new(() =>
    {
        var specification = new CachedResolver(ZipSource.CreateValidationSource());
        return new Validator(specification, new LocalTerminologyService(specification));
    });

    [Theory]
    [InlineData("4711", 0.9, false, "Patient/4711")]
    [InlineData("Patient/a-1.2", 0.15, true, "Patient/a-1.2")]
    [InlineData("MRN 47/11 <b>\"é\"", 0, false, null)]
    public void Observations_WithAndWithoutAValue_MeetTheVitalSignsProfiles(
        string patient,
        double coverage,
        bool simulated,
        string? reference
    )
    {
        Observation[] observations = Observe(patient, coverage, simulated);
        foreach ((Observation observation, string profile) in observations.Zip(["heartrate", "resprate"]))
        {
            Assert.All([profile, "vitalsigns"], name =>
                Assert.True(
                    Firely.Value.Validate(observation, Profiles + name) is { Success: true },
                    Why(observation, name)
                )
            );
            Assert.Equal(
                (reference, reference is null ? patient : null),
                (observation.Subject?.Reference, observation.Subject?.Identifier?.Value)
            );
            Assert.Equal(simulated, observation.Meta!.Security.Any(label => label.Code == "HTEST"));
        }

        Assert.Equal(
            coverage > 0.5 ? [71.8m, 15m] : [null, null],
            observations.Select(observation => (observation.Value as Quantity)?.Value)
        );
    }

    [Theory]
    [InlineData("4711", null, "4711")]
    [InlineData("Patient/77", "Patient/77", null)]
    public void Observations_WithAHospitalsSystemAndOneTime_MeetTheProfileToo(
        string patient,
        string? reference,
        string? number
    )
    {
        var style = new FhirStyle { IdentifierSystem = "urn:oid:1.2.3.4", HasDateTime = true };

        Observation pulse = Observe(patient, 1, simulated: false, style)[0];

        Assert.True(Firely.Value.Validate(pulse, Profiles + "heartrate").Success, Why(pulse, "heartrate"));
        Assert.Equal((reference, number), (pulse.Subject?.Reference, pulse.Subject?.Identifier?.Value));
        Assert.Equal(number is null ? null : style.IdentifierSystem, pulse.Subject?.Identifier?.System);
        Assert.IsType<FhirDateTime>(pulse.Effective);
    }

    [Fact]
    public void Validator_GivenTheWrongVitalOrNoSubject_Objects()
    {
        Observation pulse = Observe("4711", 1, simulated: false)[0];
        Assert.False(Firely.Value.Validate(pulse, Profiles + "resprate").Success);
        pulse.Subject = null;
        Assert.False(Firely.Value.Validate(pulse, Profiles + "heartrate").Success);
    }

    private static string Why(Observation observation, string profile) =>
        $"{Firely.Value.Validate(observation, Profiles + profile)}";

    private static Observation[] Observe(string patient, double coverage, bool simulated, FhirStyle? style = null)
    {
        var trend = new TrendPayload
        {
            Id = Guid.NewGuid().ToString(),
            Sensor = "ward3-a",
            Bed = "main",
            Time = SimulatedClock.Start,
            Seconds = 60,
            Pulse = new RateSpread(70, 71.8, 75, coverage),
            Breathing = new RateSpread(14, 15, 16, coverage),
            Simulated = simulated,
        };
        return
        [
            .. FhirObservation
                .Of(trend, patient, style ?? new FhirStyle())
                .Select(json => new FhirJsonDeserializer().Deserialize<Observation>(json)),
        ];
    }
}
