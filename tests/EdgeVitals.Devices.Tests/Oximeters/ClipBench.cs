using EdgeVitals.Core.Oximetry;
using EdgeVitals.Devices.Oximeters;

namespace EdgeVitals.Devices.Tests.Oximeters;

/// <summary>The real driver over a simulated chip, in simulated time, with polls as uneven as a busy host's.</summary>
internal sealed class ClipBench : IDisposable
{
    private readonly Random _random = new(1);

    public ClipBench(Func<Func<double>, SimulatedMax30102> chip, bool swapLeds = false)
    {
        Chip = chip(() => Now);
        Oximeter = new Oximeter(() => Chip, swapLeds);
    }

    public ClipBench(Func<double, (double Red, double Infrared)> finger)
        : this(clock => new SimulatedMax30102(clock, finger)) { }

    public SimulatedMax30102 Chip { get; }

    public Oximeter Oximeter { get; }

    public double Now { get; set; }

    public OximeterState State => Oximeter.StateAt(Now);

    public double Wait() => Now += Oximeter.PollSeconds + (0.05 * _random.NextDouble());

    /// <summary>The reading that stands at the end of each of the next seconds.</summary>
    public OximeterReading[] Run(int seconds) =>
        [
            .. Enumerable
                .Range((int)Now + 1, seconds)
                .Select(second =>
                {
                    while (Now < second + 0.2)
                    {
                        Oximeter.Poll(Wait());
                    }

                    return State.Reading;
                }),
        ];

    public void Dispose() => Oximeter.Dispose();
}
