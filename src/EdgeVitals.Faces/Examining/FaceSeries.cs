using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Examining;

/// <summary>The looks at one person in moving pictures, and their rates in the same seconds.</summary>
internal sealed class FaceSeries
{
    /// <summary>
    /// The rates are those of the whole time, so a face that was seen for only a moment of it is not named.
    /// </summary>
    private const double LeastClearShare = 1 / 3.0;

    private readonly List<FaceLook> _looks = [];
    private readonly List<FacePrint> _prints = [];
    private readonly List<double?> _pulse = [],
        _breathing = [];

    public int LookCount => _looks.Count;

    /// <summary>Of the looks without a flaw.</summary>
    public IReadOnlyList<FacePrint> Prints => _prints;

    public FaceMesh? LastMesh { get; private set; }

    /// <summary>What most often spoilt a look.</summary>
    public NoNameReason UsualFlaw =>
        _looks
            .Select(look => look.Flaw)
            .OfType<NoNameReason>()
            .DefaultIfEmpty(NoNameReason.NoFace)
            .CountBy(flaw => flaw)
            .MaxBy(flaw => flaw.Value)
            .Key;

    /// <param name="seen">Null if the face was looked for in vain.</param>
    public void Add(SeenFace? seen)
    {
        _looks.Add(seen?.Look ?? new FaceLook(NoNameReason.NoFace));
        LastMesh = seen?.Mesh ?? LastMesh;
        if (seen?.Look.Print is { } print)
        {
            _prints.Add(print);
        }
    }

    public void AddSecond(double? pulseBpm, double? breathingBpm)
    {
        _pulse.Add(pulseBpm);
        _breathing.Add(breathingBpm);
    }

    /// <summary>Takes in a later sighting of the same person.</summary>
    public void Append(FaceSeries later)
    {
        _looks.AddRange(later._looks);
        _prints.AddRange(later._prints);
        _pulse.AddRange(later._pulse);
        _breathing.AddRange(later._breathing);
        LastMesh = later.LastMesh ?? LastMesh;
    }

    public Recognition Recognise(IReadOnlyList<EnrolledFace> gallery) =>
        _prints.Count < Math.Max(1, LeastClearShare * _looks.Count)
            ? Recognition.None(UsualFlaw)
            : Recognition.OfFrames(_prints, gallery);

    public ExaminationRecord Record(ExaminationSource source, DateTimeOffset time) =>
        Findings.Of(_looks) with
        {
            Time = time,
            Source = source,
            Seconds = _pulse.Count,
            Pulse = Average(_pulse),
            Breathing = Average(_breathing),
        };

    private static RateAverage Average(List<double?> seconds) =>
        seconds.Count == 0 ? new RateAverage(null, 0) : RateAverage.Of(seconds);
}
