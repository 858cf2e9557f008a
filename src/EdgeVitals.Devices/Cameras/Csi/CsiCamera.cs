using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A camera on the board's ribbon connector. Its program takes an exposure only at its start, so each change starts it
/// again.
/// </summary>
/// <param name="start">Starts the program: locked, or automatic for null.</param>
internal sealed class CsiCamera(CameraOptions options, Func<FixedExposure?, CsiProgram> start)
    : IFrameSource,
        IExposureControl
{
    private CsiProgram? _program;
    private FixedExposure? _exposure;

    public Frame? Read(CancellationToken cancellation) => (_program ??= start(_exposure)).Read(cancellation);

    public void Release() => Apply(null);

    public string? Lock()
    {
        string? unlockable = _program?.Unlockable;
        return _program?.Exposure is { } settled && Apply(settled.WithAmount(settled.Amount, options))
            ? unlockable
            : "exposure and white balance";
    }

    public bool Trim(double factor) =>
        _exposure is { } locked && Apply(locked.WithAmount(locked.Amount * factor, options));

    public void Dispose()
    {
        _program?.Dispose();
        _program = null;
    }

    private bool Apply(FixedExposure? exposure)
    {
        if (exposure == _exposure)
        {
            return false;
        }

        Dispose();
        _exposure = exposure;
        return true;
    }
}
