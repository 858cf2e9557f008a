using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>A folder of numbered pictures, read as a video. One that is damaged counts as a dropped frame.</summary>
internal sealed class PictureFolder : IStoredFrames
{
    private readonly string _folder;
    private readonly FramePool _pool;
    private readonly (string Name, double Seconds)[] _pictures;
    private int _next,
        _damaged;
    private string? _firstDamaged;
    private double? _firstSeconds;

    public PictureFolder(string folder, double? framesPerSecond, FramePool pool)
    {
        _folder = folder;
        _pool = pool;
        try
        {
            (StartSeconds, _pictures) = PictureNames.Arrange(PictureNames.In(folder), framesPerSecond);
        }
        catch (InputException problem)
        {
            throw new InputException($"{folder}: {problem.Message}", problem);
        }
    }

    /// <summary>The Unix time of the first frame, where the names tell it; otherwise 0.</summary>
    public double StartSeconds
    {
        get => field + (_firstSeconds ?? 0);
    }

    public double PixelAspect => 1;

    public double? Progress => (double)_next / _pictures.Length;

    public string? Warning =>
        _damaged == 0
            ? null
            : $"{_folder}: left out {_damaged} of its pictures as damaged, the first being {_firstDamaged}";

    public Frame? Read(CancellationToken cancellation)
    {
        while (_next < _pictures.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            (string name, double seconds) = _pictures[_next++];
            if (ReadPicture(Path.Combine(_folder, name), cancellation) is { } frame)
            {
                _firstSeconds ??= seconds;
                frame.TimeSeconds = seconds - _firstSeconds.Value;
                return frame;
            }

            _damaged++;
            _firstDamaged ??= name;
        }

        return _firstSeconds is null
            ? throw new InputException($"{_folder}: none of its {_pictures.Length} pictures can be read")
            : null;
    }

    public void Dispose() { }

    private Frame? ReadPicture(string path, CancellationToken cancellation)
    {
        try
        {
            return PictureFile.Read(path, _pool, cancellation);
        }
        catch (InputException) when (_firstSeconds is not null)
        {
            // After good pictures, a size past the limit is damage to a header.
            return null;
        }
        catch (InputException problem)
        {
            throw new InputException($"{path}: {problem.Message}", problem);
        }
    }
}
