using System.Text.Json;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// The JSON of the PURE dataset: an oximeter's packets under "/FullPackage" and the frames under "/Image", in Unix
/// nanoseconds.
/// </summary>
internal static class PureReference
{
    /// <summary>A minute has about 1.5 MB.</summary>
    private const int MaxBytes = 128 << 20;

    public static Reference Read(Stream stream, ReferenceSource source)
    {
        if (stream.Length > MaxBytes)
        {
            throw source.Problem($"it is over the limit of {MaxBytes >> 20} MiB for JSON");
        }

        try
        {
            using StreamReader reader = TextLines.Decode(stream);
            using var document = JsonDocument.Parse(
                reader.ReadToEnd(),
                new JsonDocumentOptions { AllowTrailingCommas = true }
            );
            return Read(document.RootElement, source);
        }
        catch (JsonException problem)
        {
            throw source.Problem(
                $"its JSON is damaged or cut short at line {problem.LineNumber + 1}, or is more than one object"
            );
        }
    }

    private static Reference Read(JsonElement root, ReferenceSource source)
    {
        (double Seconds, JsonElement Value)[] packets = [.. Timed(root, "/FullPackage")];
        if (packets.Length == 0)
        {
            throw source.Problem(
                "of JSON, only the PURE dataset's is read, and this has no timed \"/FullPackage\"; save it as CSV"
            );
        }

        source.RefuseBreathing("PURE's pulse");
        double? firstFrame = Timed(root, "/Image").Min(frame => (double?)frame.Seconds);
        double origin = source.Origin(firstFrame ?? packets.Min(packet => packet.Seconds), isAbsolute: true);
        Sample[] Field(string name) =>
            ReferenceSource.Shift(
                packets.Select(packet => new Sample(packet.Seconds, Number(packet.Value, name))),
                origin
            );

        Sample[] rates = Field("pulseRate");
        bool wantsWaveform = "waveform".Equals(source.Request.Column, StringComparison.OrdinalIgnoreCase);
        return wantsWaveform || rates.All(rate => rate.Value is null)
            ? BeatReferences.FromWaveform(source, Field("waveform"), ReferenceKind.Ppg)
            : SampledReferences.FromRates(source, rates);
    }

    private static IEnumerable<(double Seconds, JsonElement Value)> Timed(JsonElement root, string name) =>
        Child(root, name) is not { ValueKind: JsonValueKind.Array } list
            ? []
            : from entry in list.EnumerateArray()
            let nanoseconds = Number(entry, "Timestamp")
            where nanoseconds is >= 0 and < 1e20
            select (nanoseconds.Value / 1e9, Child(entry, "Value"));

    private static double? Number(JsonElement parent, string name) =>
        Child(parent, name) switch
        {
            { ValueKind: JsonValueKind.Number } number
                when number.TryGetDouble(out double value) && double.IsFinite(value) => value,
            { ValueKind: JsonValueKind.String } text => Tables.Cells.Number(text.GetRawText().Trim('"')),
            _ => null,
        };

    private static JsonElement Child(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement child)
            ? child
            : default;
}
