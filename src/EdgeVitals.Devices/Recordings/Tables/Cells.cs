using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EdgeVitals.Devices.Recordings.Tables;

/// <summary>Splits lines into cells and reads the numbers in them.</summary>
internal static partial class Cells
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>
    /// The separator that most of the lines with digits use. A comma comes last, because it is also a decimal mark.
    /// </summary>
    public static char FindSeparator(IEnumerable<string> lines)
    {
        string[] data = [.. lines.Where(line => line.Any(char.IsAsciiDigit)).TakeLast(25)];
        data = data.Length > 0 ? data : [.. lines.TakeLast(1)];
        bool Most(Func<string, bool> holds) => 2 * data.Count(holds) > data.Length;
        foreach (char separator in ";\t|")
        {
            if (Most(line => Split(line, separator).Length > 1))
            {
                return separator;
            }
        }

        if (Most(line => line.EndsWith(';') && Number(line[..^1]) is not null))
        {
            return ';';
        }

        bool spaced = Most(line =>
            Split(line, Blanks) is { Length: > 1 } cells
            && cells.All(cell => !cell.EndsWith(',') && Number(cell) is not null)
        );
        return !spaced && Most(line => Split(line, ',').Length > 1 || line.EndsWith(',')) ? ',' : Blanks;
    }

    /// <summary>The trimmed cells of a line, without their quotes and without the empty ones at its end.</summary>
    public static string[] Split(string line, char separator)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        bool quoted = false;
        foreach (char c in line)
        {
            if (c == '"')
            {
                quoted = !quoted;
            }
            else if (!quoted && (c == separator || (separator == Blanks && c == '\t')))
            {
                if (separator != Blanks || cell.Length > 0)
                {
                    cells.Add(cell.ToString().Trim());
                }

                cell.Clear();
            }
            else
            {
                cell.Append(c);
            }
        }

        cells.Add(cell.ToString().Trim());
        return [.. cells.Take(cells.FindLastIndex(text => text.Length > 0) + 1)];
    }

    /// <summary>
    /// A finite number with either decimal mark. Where both marks appear, the last is the decimal one.
    /// </summary>
    public static double? Number(string cell)
    {
        int comma = cell.LastIndexOf(','),
            point = cell.LastIndexOf('.');
        if (comma >= 0 && point >= 0 && !Grouped().IsMatch(cell))
        {
            return null;
        }

        string plain = comma > point ? cell.Replace(".", "").Replace(',', '.') : cell.Replace(",", "");
        return
            double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    public static bool CouldBeThousands(string cell) => Thousands().IsMatch(cell);

    /// <summary>Whether this is how a device or spreadsheet writes "no value".</summary>
    public static bool IsMissing(string cell) =>
        cell.Trim('-').Length == 0
        || cell.StartsWith('#')
        || cell.ToUpperInvariant() is "NAN" or "NA" or "N/A" or "NULL" or "NONE" or "?";

    /// <summary>A cell as a message shows it.</summary>
    public static string Quote(string cell) => cell.Length <= 40 ? $"\"{cell}\"" : $"\"{cell[..40]}...\"";

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^-?[0-9]{1,3}((,[0-9]{3})+\.|(\.[0-9]{3})+,)[0-9]+$")]
    private static partial Regex Grouped();
}
