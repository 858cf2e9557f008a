namespace EdgeVitals.Tests.Rig;

/// <summary>A test of a program that Debian lacks. It is skipped without <c>micromamba</c>.</summary>
internal sealed class CondaFactAttribute : FactAttribute
{
    public CondaFactAttribute()
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH")?.Split(':') ?? [];
        Skip = folders.Any(folder => File.Exists(Path.Combine(folder, "micromamba"))) ? null : "It needs micromamba.";
    }

    /// <summary>Gives the program's path. The first call installs it from conda-forge, under artifacts/.</summary>
    public static async Task<string> ProgramAsync(string name, string version)
    {
        string prefix = Path.Combine(Repository.Root, "artifacts/conda", $"{name}-{version}");
        string program = Path.Combine(prefix, "bin", name);
        if (!File.Exists(program))
        {
            using var install = new Running(
                "micromamba",
                "create",
                "-y",
                "-q",
                "-p",
                prefix,
                "-c",
                "conda-forge",
                $"{name}={version}"
            );
            Assert.True(await install.ExitAsync() == 0, install.Everything);
        }

        return program;
    }
}
