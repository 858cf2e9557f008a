using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Recordings.References;

namespace EdgeVitals.Devices.Tests.Recordings;

internal static class ReferenceKit
{
    /// <summary>
    /// A request as the command line spells it, such as "--column a --time-unit ms --fps 30 --vital breathing".
    /// </summary>
    public static ReferenceRequest Asking(string flags)
    {
        Dictionary<string, string> values = flags
            .Split("--", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(flag => flag.Split(' ', 2))
            .ToDictionary(flag => flag[0], flag => flag[1]);
        double? rate = values.TryGetValue("fps", out string? fps)
            ? double.Parse(fps, System.Globalization.CultureInfo.InvariantCulture)
            : null;
        return new ReferenceRequest(Breathing: values.ContainsKey("vital"))
        {
            Column = values.GetValueOrDefault("column"),
            Times = new TimeOptions(TimeOptions.UnitNamed(values.GetValueOrDefault("time-unit", "")), rate),
        };
    }

    public static ReferenceFile ReadFile(byte[] bytes, string flags = "") =>
        ReferenceReader.Read(new MemoryStream(bytes), "reference", Asking(flags));

    public static Reference Read(byte[] bytes, string flags = "") => Assert.Single(ReadFile(bytes, flags).References);

    public static Reference Read(string text, string flags = "") => Read(Encoding.UTF8.GetBytes(text), flags);

    public static void AssertRefused(byte[] bytes, string flags, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => ReadFile(bytes, flags)).Message,
            StringComparison.Ordinal
        );

    public static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => $"{line(i)}\n"));
}
