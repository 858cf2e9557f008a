using System.Diagnostics;

namespace EdgeVitals.Tests;

/// <summary>Runs the built program as a user would.</summary>
internal static class App
{
    public static string Path { get; } = System.IO.Path.Combine(AppContext.BaseDirectory, "edgevitals");

    public static ProcessStartInfo StartInfo(params IEnumerable<string> args) =>
        new(Path, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    /// <summary>A write past the limit fails, as on a full disk, and raises no signal.</summary>
    /// <param name="limit">In blocks of 512 bytes, or "unlimited".</param>
    public static ProcessStartInfo StartInfoWithFileSizeLimit(string limit, params IEnumerable<string> args)
    {
        ProcessStartInfo start = StartInfo([
            "-c",
            "trap '' XFSZ; ulimit -S -f \"$0\"; exec \"$@\"",
            limit,
            Path,
            .. args,
        ]);
        start.FileName = "sh";

        // The runtime would keep its compiled code in a file, which a limit at the start counts too.
        start.Environment["DOTNET_EnableWriteXorExecute"] = limit == "unlimited" ? "1" : "0";
        return start;
    }

    public static Task<AppResult> RunAsync(params IEnumerable<string> args) => RunAsync(StartInfo(args));

    public static async Task<AppResult> RunAsync(ProcessStartInfo start, Stream? input = null)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using Process process = Process.Start(start)!;
        using CancellationTokenRegistration kill = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        try
        {
            await (input ?? Stream.Null).CopyToAsync(process.StandardInput.BaseStream);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // The program refused its input before reading all of it; the result says why.
        }

        await process.WaitForExitAsync();
        return new AppResult(process.ExitCode, await output, await errors);
    }
}

internal sealed record AppResult(int ExitCode, string Output, string Errors)
{
    public string[] OutputLines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Bad input: status 2, no results, and one line that names the cause.</summary>
    public void AssertRefused(string cause)
    {
        Assert.True(ExitCode == 2, $"exit status {ExitCode}: {Errors}");
        Assert.Empty(Output);
        Assert.Contains(
            cause,
            Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
    }
}
