using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace EdgeVitals.Benchmarks;

/// <summary>Prints figures beside their goals, and remembers whether any fell short.</summary>
internal sealed class Report
{
    private int _goals,
        _missed;

    public Report() =>
        Console.WriteLine(
            $"{RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores, "
                + $"{RuntimeInformation.FrameworkDescription}, AVX {(Avx.IsSupported ? "on" : "off")}"
        );

    public static void Heading(string text) => Console.WriteLine($"\n{text}");

    public static void Figure(string what, string figure) => Console.WriteLine($"  {what, -52}{figure, 12}");

    public void Goal(string what, string figure, string goal, bool holds)
    {
        _goals = _goals + 1;
        _missed = _missed + (holds ? 0 : 1);
        Console.WriteLine($"  {what, -52}{figure, 12}   {goal}: {(holds ? "holds" : "SHORT")}");
    }

    public void AtMost(string what, double milliseconds, double times, string other, double otherMilliseconds) =>
        Goal(
            what,
            $"{milliseconds:F3} ms",
            $"{milliseconds / otherMilliseconds:F2} x {other}, goal {times}",
            milliseconds <= times * otherMilliseconds
        );

    public int Close()
    {
        Console.WriteLine($"\n{_goals - _missed} of {_goals} goals hold");
        return _missed == 0 ? 0 : 1;
    }
}
