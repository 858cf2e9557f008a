using EdgeVitals.Core;
using EdgeVitals.Devices.Faces;
using Microsoft.ML.OnnxRuntime;

namespace EdgeVitals.Faces.Models;

/// <summary>One converted model: a square picture in, a row of numbers out. It is for one thread at a time.</summary>
internal sealed class Network : IDisposable
{
    private readonly InferenceSession _session;
    private readonly RunOptions _options = new();
    private readonly OrtValue[] _inputs,
        _outputs;
    private readonly float[] _output;

    /// <exception cref="InputException">The file is no model.</exception>
    public Network(string path)
    {
        try
        {
            _session = OnnxSession.Open(File.ReadAllBytes(path));
        }
        catch (OnnxRuntimeException problem)
        {
            throw new InputException($"the face model {path} is damaged: {FaceModels.HowToInstall}", problem);
        }

        Side = _session.InputMetadata.Values.Single().Dimensions[1];
        Input = new float[Side * Side * 3];
        _output = new float[_session.OutputMetadata.Values.Single().Dimensions[1]];
        _inputs = [OrtValue.CreateTensorValueFromMemory(Input, [1, Side, Side, 3])];
        _outputs = [OrtValue.CreateTensorValueFromMemory(_output, [1, _output.Length])];
    }

    public int Side { get; }

    /// <summary>Rows of red, green and blue from 0 to 255.</summary>
    public float[] Input { get; }

    /// <summary>Valid until the next run.</summary>
    public ReadOnlySpan<float> Run()
    {
        _session.Run(_options, _session.InputNames, _inputs, _session.OutputNames, _outputs);
        return _output;
    }

    public void Dispose()
    {
        _inputs[0].Dispose();
        _outputs[0].Dispose();
        _options.Dispose();
        _session.Dispose();
    }
}
