using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings.References;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>Collects one recording's readings by bed, and puts each bed beside its reference.</summary>
internal sealed class TrialBuilder(ScoredInput subject, Scoring scoring)
{
    private readonly OrderedDictionary<string, List<TrialPoint>> _beds = [];
    private VitalName? _vital = scoring.Vital;

    public void Add(ReadingPayload reading)
    {
        _vital ??= reading.IsOximeterOnly() ? VitalName.Oximeter : VitalName.Pulse;
        (double? bpm, double? confidence) = reading.Rate(_vital.Value);
        if (!_beds.TryGetValue(reading.Bed, out List<TrialPoint>? points))
        {
            _beds[reading.Bed] = points = [];
        }

        points.Add(new TrialPoint(reading.T, bpm, confidence, null));
    }

    public Trial[] Build(ReferenceFile? file)
    {
        if (_beds.Count == 0)
        {
            throw new InputException($"{subject.Input} is shorter than a second, so there is nothing to compare");
        }

        (string Bed, Reference? Reference)[] matches = Match(file?.References);
        Trial[] trials =
        [
            .. matches.Select(match => new Trial(
                matches.Length > 1 ? $"{subject.Name}: {match.Bed}" : subject.Name,
                match.Bed,
                _vital!.Value,
                [
                    .. _beds[match.Bed]
                        .Select(point =>
                            point with
                            {
                                ReferenceBpm = match.Reference?.RateAt(scoring.ReferenceTime(point.Second)),
                            }
                        ),
                ],
                match.Reference
            )),
        ];
        return file is null || trials.Any(trial => trial.Points.Any(point => point.ReferenceBpm is not null))
            ? trials
            : throw new InputException(
                $"{subject.Reference} has no rate from t = "
                    + $"{trials[0].Points[0].Second} to {trials[0].Points[^1].Second} s, "
                    + "where the readings are; --offset shifts its clock"
            );
    }

    private (string Bed, Reference? Reference)[] Match(IReadOnlyList<Reference>? references)
    {
        string[] beds = [.. _beds.Keys.Where(bed => scoring.Bed is null || bed == scoring.Bed)];
        string known = Printable.Of(string.Join(", ", _beds.Keys.Take(10)));
        if (beds.Length == 0)
        {
            throw new InputException($"{subject.Input} has no readings of bed {scoring.Bed}, only of {known}");
        }

        if (references is null)
        {
            return [.. beds.Select(bed => (bed, (Reference?)null))];
        }

        (string, Reference?)[] named =
        [
            .. references
                .Where(reference => beds.Contains(reference.Bed))
                .Select(reference => (reference.Bed!, reference)),
        ];
        return named.Length > 0 ? named
            : references.Count > 1
                ? throw new InputException(
                    $"{subject.Reference} has rates for the beds "
                        + $"{string.Join(", ", references.Take(10).Select(reference => reference.Bed))}, "
                        + $"but the readings are of {known}; name the beds and their zones with --config"
                )
            : beds.Length > 1
                ? throw new InputException(
                    $"{subject.Input} has readings of {known}; say with --bed which one the reference belongs to"
                )
            : [(beds[0], references[0])];
    }
}
