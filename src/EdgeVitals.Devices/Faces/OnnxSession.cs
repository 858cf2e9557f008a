using EdgeVitals.Devices.Native;
using Microsoft.ML.OnnxRuntime;

namespace EdgeVitals.Devices.Faces;

/// <summary>The one way in which a model is loaded: it runs on its caller's thread, and reports to nobody.</summary>
public static class OnnxSession
{
    public static InferenceSession Open(byte[] model)
    {
        using SessionOptions options = NewOptions();
        return new InferenceSession(model, options);
    }

    /// <summary>For a large model, of which no copy is then left on the managed heap.</summary>
    internal static InferenceSession OpenFile(string path)
    {
        using SessionOptions options = NewOptions();
        return new InferenceSession(path, options);
    }

    private static SessionOptions NewOptions()
    {
        // ONNX Runtime reports to its maker unless this is in the C environment before the library starts. Nothing may
        // leave the box unasked.
        _ = Libc.SetEnvironment("ORT_DISABLE_TELEMETRY", "1", overwrite: 1);
        OrtEnv.Instance().DisableTelemetryEvents();
        return new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR,

            // A memory pattern is a second copy of the first run's buffers, kept for good.
            EnableMemoryPattern = false,
        };
    }
}
