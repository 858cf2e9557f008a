using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// Reads true rates from one number, a table, a watch's or a dataset's file, or an EDF. The kind is told from the
/// contents.
/// </summary>
public static class ReferenceReader
{
    /// <summary>
    /// A pipe is held in memory, so that its start can be looked at. This is room for the most rows that a table may
    /// have.
    /// </summary>
    private const int MaxPipeBytes = 256 << 20;

    /// <param name="argument">A path or, if no such file exists, a rate.</param>
    public static ReferenceFile Open(string argument, ReferenceRequest request = default)
    {
        if (!File.Exists(argument) && Cells.Number(argument) is { } bpm)
        {
            return request.IsPossible(bpm)
                ? new([Reference.Constant(bpm)])
                : throw new InputException($"the reference {argument} is not a possible rate");
        }

        InputFile.RefuseWorkbook(argument);
        using FileStream stream = InputFile.Open(argument);
        return Read(stream, argument, request);
    }

    public static ReferenceFile Read(Stream stream, string name, ReferenceRequest request = default)
    {
        var source = new ReferenceSource(name, request);
        stream = stream.CanSeek ? stream : Hold(stream, source);
        byte[] start = TextLines.Sniff(stream);
        if (FileSignatures.IsEdf(start))
        {
            return source.Finish([EdfReference.Read(stream, source)]);
        }

        if (FileSignatures.WhyUnreadable(start) is { } cause)
        {
            throw source.Problem(cause);
        }

        string text = TextLines.TextOf(start)?.TrimStart()
            ?? throw source.Problem("it is a binary file; a reference must be text, such as CSV, or EDF");
        if (text is ['{', ..] or ['[', ..] && text.AsSpan(1).TrimStart() is ['"' or '{', ..])
        {
            return source.Finish([PureReference.Read(stream, source)]);
        }

        if (
            text.StartsWith("<?xml", StringComparison.Ordinal)
            || (text.StartsWith('<') && text.Contains("</", StringComparison.Ordinal))
        )
        {
            return source.Finish([XmlReferences.Read(stream, source)]);
        }

        if (PolarReference.Begins(text))
        {
            using var lines = new TextLines(stream, name);
            return source.Finish([PolarReference.Read(lines, source)]);
        }

        using var table = new Table(new TextLines(stream, name), request.Column);
        Reference[] references = table.HasHeader ? NamedColumns.Read(table, source) : [BareNumbers.Read(table, source)];
        source.Warning ??= table.Warning;
        return source.Finish(references);
    }

    private static MemoryStream Hold(Stream pipe, ReferenceSource source)
    {
        var held = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int length; (length = pipe.Read(chunk)) > 0; )
        {
            if (held.Length + length > MaxPipeBytes)
            {
                throw source.Problem($"it is over the limit of {MaxPipeBytes >> 20} MiB for a pipe");
            }

            held.Write(chunk, 0, length);
        }

        held.Position = 0;
        return held;
    }
}
