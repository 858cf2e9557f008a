using System.Text;
using EdgeVitals.Core;

namespace EdgeVitals.Tests.Support;

/// <summary>A seeded property test for readers of text: good files, cut and spliced at random.</summary>
internal static class Damage
{
    private static readonly string[] Splinters =
    [
        "\n",
        "\r",
        ",",
        ";",
        "\t",
        " ",
        "\"",
        ".",
        ":",
        "-",
        "(",
        "{",
        "}",
        "\0",
        "0",
        "9",
        "1e308",
        "1e10",
        "1e-300",
        "NaN",
        "null",
        "t",
        "ms",
        "\uFF11",
        "\u0663",
        "12:00:00",
    ];

    /// <summary>
    /// Passes if <paramref name="read"/> either returns or refuses its input in one line, and does each at least once.
    /// </summary>
    public static void Try(string[] goodFiles, Action<byte[]> read, int cases = 3000)
    {
        var random = new Random(1);
        int refused = 0;
        for (int i = 0; i < cases; i++)
        {
            string text = goodFiles[random.Next(goodFiles.Length)];
            for (int edits = random.Next(1, 6); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1),
                    cut = Math.Min(text.Length - at, random.Next(2) * random.Next(random.Next(8) == 0 ? 500 : 4));
                text = text.Remove(at, cut).Insert(at, Splinters[random.Next(Splinters.Length)]);
            }

            Exception? problem = Record.Exception(() => read(Encoding.UTF8.GetBytes(text)));
            Assert.True(
                problem is null || (problem is InputException && !problem.Message.Contains('\n')),
                $"{problem}\nfrom:\n{text}"
            );
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, cases - 1);
    }
}
