using System.Xml;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// Reads XML as a stream of flat records. No entity is expanded, and nothing outside the file is opened.
/// </summary>
internal sealed class XmlRecords : IDisposable
{
    /// <summary>A day of a watch's points, one a second, has about 50 million characters.</summary>
    private const int MaxCharacters = 256 << 20;
    private const int MaxDepth = 64,
        MaxFields = 256;

    private readonly XmlReader _reader;
    private readonly ReferenceSource _source;

    public XmlRecords(Stream stream, ReferenceSource source)
    {
        _source = source;
        if (stream.Length > MaxCharacters)
        {
            throw source.Problem($"it is over the limit of {MaxCharacters >> 20} MiB for XML");
        }

        // Some exports have blanks before their declaration, which XML forbids.
        StreamReader text = TextLines.Decode(stream);
        while (text.Peek() is >= 0 and var next && char.IsWhiteSpace((char)next))
        {
            _ = text.Read();
        }

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            CloseInput = true,
        };
        try
        {
            _reader = XmlReader.Create(text, settings);
            _ = _reader.MoveToContent();
        }
        catch (XmlException problem)
        {
            throw Damaged(problem);
        }

        RootName = _reader.LocalName;
    }

    public string RootName { get; }

    /// <summary>
    /// The texts inside each element that has children and that <paramref name="isRecord"/> accepts, by the names of
    /// their own elements.
    /// A "Value" goes by its parent's name. A record is valid until the next is asked for.
    /// </summary>
    public IEnumerable<IReadOnlyDictionary<string, string>> Read(Func<string, bool> isRecord)
    {
        string[] path = new string[MaxDepth];
        path[0] = RootName;
        var fields = new Dictionary<string, string>();
        int depthOfLastElement = 0;
        while (Advance())
        {
            int depth = _reader.Depth;
            if (depth >= MaxDepth || fields.Count > MaxFields)
            {
                throw _source.Problem($"its XML is over the limit of {MaxDepth} levels or {MaxFields} fields a record");
            }

            if (_reader.NodeType == XmlNodeType.Element)
            {
                path[depth] = _reader.LocalName;
                depthOfLastElement = depth;
            }
            else if (_reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                fields[path[depth - 1] == "Value" && depth > 1 ? path[depth - 2] : path[depth - 1]] =
                    _reader.Value.Trim();
            }
            else if (_reader.NodeType == XmlNodeType.EndElement && depth < depthOfLastElement && isRecord(path[depth]))
            {
                yield return fields;
                fields.Clear();
            }
        }
    }

    public void Dispose() => _reader.Dispose();

    private bool Advance()
    {
        try
        {
            return _reader.Read();
        }
        catch (XmlException problem)
        {
            throw Damaged(problem);
        }
    }

    private Core.InputException Damaged(XmlException problem) =>
        _source.Problem($"its XML is damaged or cut short at line {problem.LineNumber}");
}
