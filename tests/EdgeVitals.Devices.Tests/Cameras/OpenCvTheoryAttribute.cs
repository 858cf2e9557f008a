using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

/// <summary>A theory about OpenCV itself, which is reported as skipped where its library does not load.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class OpenCvTheoryAttribute : TheoryAttribute
{
    public OpenCvTheoryAttribute() =>
        Skip = OpenCvLibrary.IsChosen(VideoDecoder.Auto) ? null : "OpenCV is not in use here.";
}
