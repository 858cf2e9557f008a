using System.ComponentModel.DataAnnotations;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Hosting.Configuration;

internal sealed record CameraSettings
{
    public const string SimulatedSource = "simulated";

    /// <summary>Null only for commands that open no camera. It may hold a password, so it is never logged.</summary>
    public string? Source { get; init; }

    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>For the simulated source: one of the simulator's scenes, by default a ward at rest.</summary>
    public string? Scene { get; init; }

    public bool Loop { get; init; }

    [Range(16, FrameFormat.MaxSide)]
    public int Width { get; init; } = 640;

    [Range(16, FrameFormat.MaxSide)]
    public int Height { get; init; } = 480;

    [Range(10.0, 120.0)]
    public double Fps { get; init; } = 30;

    public int Index { get; init; }

    public bool LockExposure { get; init; } = true;

    public int MainsHz { get; init; } = 50;

    public DecoderChoice Decoder { get; init; }

    [FilePath]
    public string? PasswordFile { get; init; }

    [FilePath]
    public string? CaFile { get; init; }

    public string? Mode { get; init; }

    [FilePath]
    public string? TuningFile { get; init; }

    public bool IsSimulated => string.Equals(Source, SimulatedSource, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The values of <c>camera.decoder</c>.</summary>
internal enum DecoderChoice
{
    Auto,
    Opencv,
    Ffmpeg,
}
