using System.Text.Json.Serialization;

namespace EdgeVitals.Messages;

public enum Sex
{
    Female,
    Male,
}

public enum Opening
{
    Open,
    Closed,
}

public enum ExaminationSource
{
    Camera,
    Video,
    Photograph,
}

/// <summary>Why an examination names nobody.</summary>
public enum NoNameReason
{
    /// <summary>Nobody who is enrolled looks like this.</summary>
    Unknown,

    /// <summary>A second patient is nearly as like the face, or a second face as like the patient.</summary>
    Ambiguous,

    /// <summary>Too few frames agreed, or some showed another person.</summary>
    NoAgreement,
    NoFace,
    TooSmall,
    CutOff,
    BadLight,
    Blurred,
    TurnedAway,
    Covered,
}

/// <summary>What a patient's file keeps of an examination. Null is "could not be told".</summary>
public record ExaminationRecord
{
    public DateTimeOffset Time { get; init; }

    public ExaminationSource Source { get; init; }

    public int? Age { get; init; }

    public Sex? Sex { get; init; }

    /// <summary>The fields that are guesses from looks.</summary>
    public IReadOnlyList<string> Estimated { get; } = ["age", "sex"];

    public Opening? Eyes { get; init; }

    public Opening? Mouth { get; init; }

    public bool? Smiling { get; init; }

    /// <summary>How long the face was watched. A photograph has neither this nor rates.</summary>
    [OmitWhenDefault]
    public int Seconds { get; init; }

    [OmitWhenDefault]
    public RateAverage? Pulse { get; init; }

    [OmitWhenDefault]
    public RateAverage? Breathing { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }
}

/// <summary>
/// One face's examination, as the <c>examination</c> topic and <c>examine --json</c> give it. Never to be logged.
/// </summary>
public sealed record ExaminationPayload : ExaminationRecord
{
    private const int First = -1,
        Last = 1;

    public ExaminationPayload() { }

    public ExaminationPayload(ExaminationRecord findings)
        : base(findings) { }

    /// <summary>Over MQTT: the command's.</summary>
    [OmitWhenDefault]
    [JsonPropertyOrder(First)]
    public string? Id { get; init; }

    [OmitWhenDefault]
    [JsonPropertyOrder(First)]
    public bool Ok { get; init; }

    [OmitWhenDefault]
    [JsonPropertyOrder(First)]
    public bool Repeat { get; init; }

    /// <summary>On the command line: the file.</summary>
    [OmitWhenDefault]
    [JsonPropertyOrder(First)]
    public string? Input { get; init; }

    /// <summary>A suggestion, for a person to confirm.</summary>
    [JsonPropertyOrder(First)]
    public string? Patient { get; init; }

    /// <summary>From the named patient's enrolled face. Smaller is more alike.</summary>
    [JsonPropertyOrder(First)]
    public double? Distance { get; init; }

    [OmitWhenDefault]
    [JsonPropertyOrder(First)]
    public NoNameReason? Reason { get; init; }

    /// <summary>The named patient's file, newest first.</summary>
    [JsonPropertyOrder(Last)]
    public IReadOnlyList<ExaminationRecord> Earlier { get; init; } = [];

    /// <summary>Pairs of x and y in the picture's pixels, numbered as in MediaPipe's face mesh.</summary>
    [JsonPropertyOrder(Last)]
    public IReadOnlyList<IReadOnlyList<double>> Landmarks { get; init; } = [];

    /// <summary>The part that tells nothing of a face: the answer of a spot check.</summary>
    public ReplyPayload ToReply() =>
        new(Id, Ok)
        {
            Repeat = Repeat,
            Seconds = Seconds,
            Pulse = Pulse,
            Breathing = Breathing,
            Simulated = Simulated,
        };

    public override string ToString() => "an examination";
}
