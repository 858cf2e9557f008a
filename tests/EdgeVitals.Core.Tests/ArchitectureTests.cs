using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests;

/// <summary>
/// Core takes frames and times and gives readings. These read its compiled form, so that nothing else can slip in.
/// </summary>
public class ArchitectureTests
{
    private static readonly string[] Forbidden =
    [
        "System.IO.",
        "System.Net.",
        "System.Console",
        "System.Environment.",
        "System.Diagnostics.Process",
        "System.Diagnostics.Stopwatch",
        "System.TimeProvider",
        "System.DateTime.get_Now",
        "System.DateTime.get_UtcNow",
        "System.DateTimeOffset.get_Now",
        "System.DateTimeOffset.get_UtcNow",
        "System.Threading.Thread.",
        "System.Threading.Timer",
        "System.Threading.Tasks.",
        "System.Runtime.InteropServices.NativeLibrary",
    ];

    [Fact]
    public void Core_ReferencesOnlyTheFrameworkAndMathNet() =>
        Assert.All(typeof(Ward).Assembly.GetReferencedAssemblies(), reference =>
            Assert.Matches(@"^(System(\..+)?|MathNet\.Numerics)$", reference.Name)
        );

    [Fact]
    public void Core_UsesNoFileSocketClockThreadOrNativeCode()
    {
        using var file = new PEReader(File.OpenRead(typeof(Ward).Assembly.Location));
        MetadataReader reader = file.GetMetadataReader();
        string[] used =
        [
            .. from member in reader.MemberReferences.Select(reader.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            let type = reader.GetTypeReference((TypeReferenceHandle)member.Parent)
            select $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}.{reader.GetString(member.Name)}",
        ];
        Assert.Contains("System.Math.Max", used);

        // The compiler's iterators note the thread that made them.
        Assert.DoesNotContain(used.Except(["System.Environment.get_CurrentManagedThreadId"]), name =>
            Forbidden.Any(name.StartsWith)
        );
        Assert.DoesNotContain(reader.MethodDefinitions, method =>
            !reader.GetMethodDefinition(method).GetImport().Module.IsNil
        );
    }
}
