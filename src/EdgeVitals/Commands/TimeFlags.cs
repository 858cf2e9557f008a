using System.CommandLine;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;

namespace EdgeVitals.Commands;

/// <summary>The flags that settle the times of a recording or a reference.</summary>
internal static class TimeFlags
{
    private const string Units = "s, ms, us, ns, min, h, days, frames";

    public static Option<double?> FramesPerSecond() =>
        Flags.Number(
            "--fps",
            "RATE",
            "The true frame rate, where the input states none or a wrong one.",
            VideoOptions.MinFramesPerSecond,
            VideoOptions.MaxFramesPerSecond
        );

    public static Option<TimeUnit?> Unit(string description) =>
        new("--time-unit")
        {
            Description = $"{description} One of: {Units}.",
            HelpName = "UNIT",
            CustomParser = result =>
            {
                TimeUnit? unit = TimeOptions.UnitNamed(result.Tokens[0].Value.ToLowerInvariant());
                if (unit is null)
                {
                    result.AddError($"--time-unit {result.Tokens[0].Value} is not one of {Units}.");
                }

                return unit;
            },
        };
}
