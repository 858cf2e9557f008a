using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>Acted and generated clips of a few seconds. The last picture of each is held.</summary>
[Trait("Category", "Slow")]
public class RealFallTests
{
    private const int HeldSeconds = 20;
    private const string Bench = "0.04,0.4 0.61,0.4 0.61,0.63 0.04,0.63";
    private const string Bedstead = "0.2,0.42 0.79,0.42 0.79,0.63 0.2,0.63";

    [RecordingTheory]
    [InlineData("rolls-off", Bench, true)]
    [InlineData("faints", Bedstead, true)]
    [InlineData("falls-back", Bedstead, true)]
    [InlineData("trips", Bedstead, true)]
    [InlineData("generated-falls-out", "0.17,0.45 0.51,0.23 0.65,0.34 0.36,0.68", true)]
    [InlineData("generated-falls-from-above", "0.2,0.06 0.79,0.06 0.79,0.57 0.2,0.57", true)]
    [InlineData("drops-onto-bed", Bedstead, false)]
    [InlineData("sits-and-eats", Bedstead, false)]
    [InlineData("bends-over-bed", Bedstead, false)]
    [InlineData("squats", Bedstead, false)]
    [InlineData("comes-and-sits", Bench, false)]
    [InlineData("generated-lies-down", "0.14,0.59 0.4,0.28 0.73,0.47 0.52,0.87", false)]
    public void Clip_RaisesOnFloor_OnlyIfItEndsThere(string name, string corners, bool isFall)
    {
        Corner[] outline =
        [
            .. corners
                .Split(' ')
                .Select(corner => Array.ConvertAll(corner.Split(','), double.Parse))
                .Select(corner => new Corner(corner[0], corner[1])),
        ];

        var night = new Night(
            new Held(Repository.Recording($"rooms/{name}.mp4")),
            falls: new FallWatching { Outline = outline }
        );

        night.Check(night.Sounded.Any(raised => raised.Alarm.Cause == AlarmCause.OnFloor) == isFall, name);
    }

    private sealed class Held(string path) : IFrameSource
    {
        private readonly IFrameSource _clip = VideoInput.Open(path);
        private Frame? _last;
        private int _heldTenths;

        public Frame? Read(CancellationToken cancellation)
        {
            if (_heldTenths == 0 && _clip.Read(cancellation) is { } frame)
            {
                _last ??= new Frame(frame.Format);
                frame.Bytes.CopyTo(_last.Bytes);
                _last.TimeSeconds = frame.TimeSeconds;
                return frame;
            }

            _last!.TimeSeconds += 0.1;
            return _heldTenths++ < 10 * HeldSeconds ? _last : null;
        }

        public void Dispose()
        {
            _clip.Dispose();
            _last?.Dispose();
        }
    }
}
