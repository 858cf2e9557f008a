using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// A simulated scene as a Y4M stream that loops in memory, so that reading is timed and drawing is not.
/// </summary>
internal sealed class Footage : IDisposable
{
    /// <summary>Long enough for both vitals to have numbers and for the compiler to have finished.</summary>
    public const int SettleSeconds = 32;

    /// <summary>A whole number of the periods at which faces are checked and searched for.</summary>
    public const int TimedSeconds = 60;

    public const int FramesPerSecond = 30;

    /// <summary>One breath and five beats. A longer loop is a multiple of it.</summary>
    private const int LoopSeconds = 4;

    private readonly MemoryStream _stream;
    private readonly Y4mReader _reader;
    private readonly long _firstFrame;
    private readonly int _seconds;

    public Footage(Scene scene, int seconds = LoopSeconds)
    {
        using var camera = new SimulatedCamera(scene, seconds);
        _seconds = seconds;
        _stream = new MemoryStream(seconds * FramesPerSecond * ((scene.Width * scene.Height * 3 / 2) + 16));
        var writer = new Y4mWriter(_stream, FramesPerSecond);
        for (; camera.Read(CancellationToken.None) is { } frame; frame.Dispose())
        {
            writer.Write(frame);
        }

        _stream.Position = 0;
        _reader = new Y4mReader(_stream, "footage");
        _firstFrame = Array.IndexOf(_stream.GetBuffer(), (byte)'\n') + 1;
    }

    /// <summary>Beds of 640x480 pixels each, in which the face is as wide as the baseline's box.</summary>
    public static Scene Beds(int count) =>
        new()
        {
            Width = 640 * Math.Min(count, 4),
            Height = count > 4 ? 960 : 480,
            People =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(bed => new Person
                    {
                        X = Scenes.BedZone(bed, count).X + (Scenes.BedZone(bed, count).Width / 2),
                        Y = Scenes.BedZone(bed, count).Y + (Scenes.BedZone(bed, count).Height * 0.34),
                        FaceWidthPixels = 190,
                        PulseBpm = _ => 60 * 5 / LoopSeconds,
                        BeatVariation = 0,
                        ChestMotionPixels = 2,
                        ChestPosition = time => 0.5 + (0.5 * Math.Sin(Math.Tau * time / LoopSeconds)),
                    }),
            ],
        };

    /// <summary>The head never rests, and every 10 s the body turns over.</summary>
    public static Scene Restless(Scene bed) =>
        Scenes.Everyone(bed, person =>
            person.TurnsOver(4, 14) with
            {
                HeadOffset = time => (25 * Math.Sin(Math.Tau * time / 2.5), 10 * Math.Sin(Math.Tau * time / 4)),
            }
        );

    /// <summary>Writes this many seconds of it as Y4M.</summary>
    public void CopyTo(Stream target, int seconds)
    {
        target.Write(_stream.GetBuffer(), 0, (int)_firstFrame);
        for (int second = 0; second < seconds; second += _seconds)
        {
            target.Write(_stream.GetBuffer(), (int)_firstFrame, (int)(_stream.Length - _firstFrame));
        }
    }

    public Frame Read()
    {
        _stream.Position = _stream.Position == _stream.Length ? _firstFrame : _stream.Position;
        return _reader.Read(CancellationToken.None)!;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }
}
