using System.Globalization;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Rig;

/// <summary>The one source of a fault test's choices, so that a run that failed can be played again.</summary>
internal static class FaultSeed
{
    private const string Variable = "EDGEVITALS_FAULT_SEED";

    /// <summary>Prints the seed: the one in the environment, or else the test's usual one.</summary>
    public static Random Start(int usual, ITestOutputHelper output)
    {
        int seed = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given
            ? int.Parse(given, CultureInfo.InvariantCulture)
            : usual;
        output.WriteLine($"{Variable}={seed}");
        return new Random(seed);
    }

    /// <summary>
    /// For a loop that runs for a time. However many turns it gets on this machine, the choices after it stay the same.
    /// </summary>
    public static Random Branch(this Random random) => new(random.Next());
}
