using System.Globalization;
using CsvHelper;

namespace EdgeVitals.Station.History;

/// <summary>Writes a table for a spreadsheet, in UTF-8 with the mark that Excel needs.</summary>
internal static class CsvTable
{
    /// <summary>
    /// A text that starts like a formula gets an apostrophe. Every field is quoted, so that a spreadsheet which splits
    /// at semicolons finds no formula in the middle of one.
    /// </summary>
    private static readonly CsvWriterOptions Format = new()
    {
        Injection = CsvInjection.Escape,
        Quoting = CsvQuoting.Always,
        WriteByteOrderMark = true,
    };

    public static async Task WriteAsync(IEnumerable<object?[]> rows, Stream output)
    {
        await using var csv = CsvWriter.Create(output, Format, leaveOpen: true);
        foreach (object?[] row in rows)
        {
            Array.ForEach(row, field => csv.WriteField(Convert.ToString(field, CultureInfo.InvariantCulture) ?? ""));
            await csv.EndRecordAsync();
        }
    }
}
