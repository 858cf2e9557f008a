using EdgeVitals.Core.Pulse.Published;

namespace EdgeVitals.Core.Pulse;

/// <summary>Every method, by the name that settings and flags use.</summary>
public static class PulseMethods
{
    private static readonly (string Name, Func<IPulseMethod> Create)[] All =
    [
        ("auto", () => new AutoMethod()),
        ("evm-green", () => new EvmGreenMethod()),
        ("evm-peaks", () => new EvmPeaksMethod()),
        ("evm-pixel-dft", () => new EvmPixelDftMethod()),
        ("evm-butterworth", () => new EvmButterworthMethod()),
        ("pulse-wave", () => new PulseWaveMethod()),
        ("pca", () => new PcaMethod()),
        ("ica", () => new IcaMethod(differences: false)),
        ("ica-diff", () => new IcaMethod(differences: true)),
        ("lag", () => new LagMethod()),
        ("dct", () => new DctMethod()),
        ("omp", () => new OmpMethod()),
        ("pos", () => new PosMethod()),
        ("chrom", () => new ChromMethod()),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(method => method.Name)];

    internal static IPulseMethod Create(string name) =>
        Array.Find(All, method => method.Name == name).Create?.Invoke()
        ?? throw new InputException($"there is no method \"{name}\"; there are {string.Join(", ", Names)}");
}
