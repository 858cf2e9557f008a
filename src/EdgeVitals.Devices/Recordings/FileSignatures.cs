namespace EdgeVitals.Devices.Recordings;

/// <summary>
/// Tells binary files by their first bytes, so that a refusal can say what a file is and what to do with it.
/// </summary>
internal static class FileSignatures
{
    /// <summary>
    /// EDF, or its 24-bit twin BDF. An EDF begins with "0" and blanks, as a table can, but has its date where none
    /// would.
    /// </summary>
    public static bool IsEdf(ReadOnlySpan<byte> start) =>
        start is [0xFF, .. var rest]
            ? rest.StartsWith("BIOSEMI"u8)
            : start.StartsWith("0       "u8) && start.Length >= 256 && !start[..256].ContainsAny("\r\n"u8);

    /// <summary>Null for anything else, videos included.</summary>
    public static string? WhyUnreadable(ReadOnlySpan<byte> start) =>
        start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] =>
                "it is a ZIP archive or a workbook; unpack it, or save the sheet as CSV",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "workbooks are not read; save the sheet as CSV",
            [0x1F, 0x8B, ..] => "it is compressed with gzip; unpack it",
            _ when start.StartsWith("%PDF-"u8) => "it is a PDF document; export the data as CSV",
            _ when start.Length > 12 && start[8..].StartsWith(".FIT"u8) =>
                "FIT files are not read; export it as TCX or CSV",
            _ when start.StartsWith("MATLAB "u8) && start.IndexOf("MAT-file"u8) > 0 =>
                "MATLAB files are not read; save the data as CSV",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5 files are not read; save the data as CSV",
            _ => null,
        };
}
