using System.Reflection;
using System.Runtime.Intrinsics.Arm;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// Runs the tests that compare each vector kernel with its plain twin, on whatever processor this is.
/// </summary>
internal static class KernelCheck
{
    public static int Run()
    {
        MethodInfo[] tests =
        [
            .. typeof(KernelCheck)
                .Assembly.GetTypes()
                .SelectMany(type => type.GetMethods())
                .Where(method => method.IsDefined(typeof(FactAttribute))),
        ];
        int failed = 0;
        foreach (MethodInfo test in tests)
        {
            try
            {
                test.Invoke(Activator.CreateInstance(test.DeclaringType!), null);
            }
            catch (TargetInvocationException failure)
            {
                Console.WriteLine($"{test.Name}: {failure.InnerException?.Message}");
                failed++;
            }
        }

        Console.WriteLine(
            $"{tests.Length - failed} of {tests.Length} kernels agree with "
                + $"their plain twins on {(AdvSimd.IsSupported ? "NEON" : "SSE")}"
        );
        return failed == 0 && tests.Length > 0 ? 0 : 1;
    }
}
