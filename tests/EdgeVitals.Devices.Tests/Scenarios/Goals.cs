using EdgeVitals.Core.Beds;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>The ways in which a run of seconds is judged.</summary>
internal static class Goals
{
    public static double Coverage(this IEnumerable<Second> seconds, int after) =>
        seconds.Where(s => s.T > after).Average(s => s.Vital.Bpm is null ? 0 : 1.0);

    /// <summary>
    /// A number in a share of the seconds after the given one, and a share of all numbers within the tolerance.
    /// </summary>
    public static string Meets(this Second[] seconds, int after, double coverage, double right, double tolerance)
    {
        double[] errors = [.. seconds.Select(s => s.Error).OfType<double>()];
        double covered = seconds.Coverage(after),
            within = errors.Count(error => error <= tolerance) / (double)errors.Length;
        string figures = $"coverage {covered:P1}, within {within:P1}, MAE {errors.DefaultIfEmpty().Average():F2}";
        Assert.True(covered >= coverage && within >= right, $"{figures}: {string.Join(' ', seconds)}");
        return figures;
    }

    public static void NeverWrong(this Second[] seconds, double tolerance) =>
        Assert.False(seconds.Any(s => s.Error > tolerance), string.Join(' ', seconds));

    /// <summary>No number in any of these seconds, and for one of the given reasons if any are given.</summary>
    public static void Silent(this IEnumerable<Second> seconds, params VitalStatus[] reasons)
    {
        Assert.NotEmpty(seconds);
        Assert.True(
            seconds.All(s => s.Vital.Bpm is null && (reasons.Length == 0 || reasons.Contains(s.Vital.Status))),
            string.Join(' ', seconds)
        );
    }

    public static IEnumerable<Second> Between(this Second[] seconds, double after, double until = double.MaxValue) =>
        seconds.Where(s => s.T > after && s.T <= until);
}
