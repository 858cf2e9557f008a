using System.Runtime.InteropServices;
using EdgeVitals.Core;
using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Cameras;

/// <summary>OpenCV's native library, which a package may lack, and which may not load where GTK is missing.</summary>
internal static class OpenCvLibrary
{
    private const string Variable = "EDGEVITALS_DECODER";

    private static readonly Lazy<bool> Loads = new(Load);

    public static bool IsChosen(VideoDecoder decoder)
    {
        if (
            decoder == VideoDecoder.Auto
            && Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } name
            && !(Enum.TryParse(name, ignoreCase: true, out decoder) && Enum.IsDefined(decoder))
        )
        {
            throw new InputException($"{Variable} must be auto, opencv or ffmpeg");
        }

        return decoder == VideoDecoder.Opencv && !Loads.Value
            ? throw new InputException(
                "OpenCV's library is absent, or needs libgtk-3-0 and libatomic1: "
                    + "install those, or use the ffmpeg decoder"
            )
            : decoder != VideoDecoder.Ffmpeg && Loads.Value;
    }

    private static bool Load()
    {
        // OpenCV is configured through the C environment, which .NET's own setter leaves alone.
        _ = Libc.SetEnvironment("OPENCV_LOG_LEVEL", "SILENT", overwrite: 0);
        _ = Libc.SetEnvironment("OPENCV_FFMPEG_LOGLEVEL", "-8", overwrite: 0);
        _ = Libc.SetEnvironment("OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT", "3", overwrite: 0);
        return NativeLibrary.TryLoad("OpenCvSharpExtern", typeof(OpenCvLibrary).Assembly, null, out _);
    }
}
