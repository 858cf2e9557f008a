using EdgeVitals.Core.Tracking;
using Microsoft.ML.OnnxRuntime;

namespace EdgeVitals.Devices.Faces;

/// <summary>
/// One embedded model with its buffers bound once, so that a run allocates nothing. Its faces are in fractions of its
/// input.
/// </summary>
internal sealed class BlazeFaceModel : IDisposable
{
    /// <summary>Two anchors on each point of a 16x16 lattice, then six on each of an 8x8.</summary>
    private const int FineAnchors = 512,
        Anchors = 896;

    /// <summary>A box's centre and size, then the eyes, nose, mouth and ears.</summary>
    private const int BoxValues = 16;

    /// <summary>A score of 0.27: nobody wants less.</summary>
    private const float LeastLogit = -1;

    private readonly InferenceSession _session;
    private readonly OrtIoBinding _binding;
    private readonly RunOptions _options = new();
    private readonly List<OrtValue> _values = [];
    private readonly float[] _logits = new float[Anchors],
        _boxes = new float[Anchors * BoxValues];

    public BlazeFaceModel(int side)
    {
        Side = side;
        Input = new float[side * side * 3];
        using Stream resource = typeof(BlazeFaceModel).Assembly.GetManifestResourceStream($"blazeface-{side}.onnx")!;
        byte[] model = new byte[resource.Length];
        resource.ReadExactly(model);
        _session = OnnxSession.Open(model);
        _binding = _session.CreateIoBinding();
        _binding.BindInput(_session.InputNames[0], Wrap(Input, [1, side, side, 3]));
        foreach ((string name, NodeMetadata output) in _session.OutputMetadata)
        {
            int length = output.Dimensions.Aggregate(1, (product, size) => product * Math.Abs(size));
            float[] whole = length <= FineAnchors ? _logits : _boxes;
            int perAnchor = whole.Length / Anchors,
                start = length == FineAnchors * perAnchor ? 0 : FineAnchors * perAnchor;
            _binding.BindOutput(
                name,
                Wrap(whole.AsMemory(start, length), [.. output.Dimensions.Select(size => (long)Math.Abs(size))])
            );
        }
    }

    public int Side { get; }

    /// <summary>Rows of red, green and blue from -1 to 1.</summary>
    public float[] Input { get; }

    public int Run(Span<Face> faces)
    {
        _session.RunWithBinding(_options, _binding);
        int count = 0;
        while (count < faces.Length)
        {
            int best = 0;
            for (int anchor = 1; anchor < Anchors; anchor++)
            {
                best = _logits[anchor] > _logits[best] ? anchor : best;
            }

            if (!(_logits[best] >= LeastLogit))
            {
                break;
            }

            faces[count++] = TakeCluster(best);
        }

        return count;
    }

    public void Dispose()
    {
        _binding.Dispose();
        _values.ForEach(value => value.Dispose());
        _options.Dispose();
        _session.Dispose();
    }

    private OrtValue Wrap(Memory<float> memory, long[] shape)
    {
        _values.Add(OrtValue.CreateTensorValueFromMemory(OrtMemoryInfo.DefaultInstance, memory, shape));
        return _values[^1];
    }

    /// <summary>
    /// The mean of the anchors that saw the same face as this one, by their scores; they are then spent.
    /// </summary>
    private Face TakeCluster(int best)
    {
        Face top = Decode(best);
        double x = 0,
            y = 0,
            size = 0,
            sine = 0,
            cosine = 0,
            total = 0;
        for (int anchor = 0; anchor < Anchors; anchor++)
        {
            if (
                _logits[anchor] >= LeastLogit
                && Decode(anchor) is var face
                && (anchor == best || face.DistanceTo(top) < top.Size / 2)
            )
            {
                x = x + (face.X * face.Score);
                y = y + (face.Y * face.Score);
                size = size + (face.Size * face.Score);
                total = total + face.Score;
                (sine, cosine) = (
                    sine + (Math.Sin(face.AngleRadians) * face.Score),
                    cosine + (Math.Cos(face.AngleRadians) * face.Score)
                );
                _logits[anchor] = float.NegativeInfinity;
            }
        }

        return new Face(x / total, y / total, size / total, Math.Atan2(sine, cosine), top.Score);
    }

    private Face Decode(int anchor)
    {
        (int lattice, int point) = anchor < FineAnchors ? (16, anchor / 2) : (8, (anchor - FineAnchors) / 6);
        ReadOnlySpan<float> box = _boxes.AsSpan(anchor * BoxValues, BoxValues);

        // The line across the eyes and the line from them down to the mouth both tell the angle.
        double across = box[6] - box[4] + (box[11] - ((box[5] + box[7]) / 2)),
            turn = box[7] - box[5] - (box[10] - ((box[4] + box[6]) / 2));
        return new Face(
            (((point % lattice) + 0.5) / lattice) + (box[0] / Side),
            (((point / lattice) + 0.5) / lattice) + (box[1] / Side),
            Math.Max(1, (box[2] + box[3]) / 2) / Side,
            Math.Atan2(turn, across),
            1 / (1 + Math.Exp(-_logits[anchor]))
        );
    }
}
