using EdgeVitals.Devices.Faces;
using Microsoft.ML.OnnxRuntime;

namespace EdgeVitals.Devices.Poses;

/// <summary>MoveNet MultiPose with its buffers bound once, so that a run allocates nothing.</summary>
internal sealed class MoveNetModel : IDisposable
{
    public const int Side = 256;
    public const int InputValues = Side * Side * 3;

    private readonly InferenceSession _session;
    private readonly OrtIoBinding _binding;
    private readonly RunOptions _options;
    private readonly OrtValue _boundInput;
    private readonly OrtValue _boundPlanes;
    private readonly float[] _input = new float[InputValues];
    private readonly float[] _planes = new float[MoveNetDecoder.PlaneValues];

    /// <exception cref="OnnxRuntimeException">The file holds no model.</exception>
    public MoveNetModel(string path)
    {
        _session = OnnxSession.OpenFile(path);
        _options = new RunOptions();
        _boundInput = OrtValue.CreateTensorValueFromMemory(_input, [1, Side, Side, 3]);
        _boundPlanes = OrtValue.CreateTensorValueFromMemory(_planes, [1, _planes.Length]);
        _binding = _session.CreateIoBinding();
        _binding.BindInput(_session.InputNames[0], _boundInput);
        _binding.BindOutput(_session.OutputNames[0], _boundPlanes);
    }

    /// <summary>Writes people as <see cref="MoveNetDecoder"/> does, and returns how many.</summary>
    /// <param name="picture">Rows of red, green and blue from -1 to 1.</param>
    public int Run(ReadOnlySpan<float> picture, Span<float> people)
    {
        picture.CopyTo(_input);
        _session.RunWithBinding(_options, _binding);
        return MoveNetDecoder.Decode(_planes, people);
    }

    public void Dispose()
    {
        _binding.Dispose();
        _boundInput.Dispose();
        _boundPlanes.Dispose();
        _options.Dispose();
        _session.Dispose();
    }
}
