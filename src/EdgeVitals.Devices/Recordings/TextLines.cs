using System.Text;
using EdgeVitals.Core;

namespace EdgeVitals.Devices.Recordings;

/// <summary>
/// The lines of a text file in UTF-8, UTF-16, UTF-32 or any code page that extends ASCII, with any line ending.
/// All that is read from them is ASCII, so a code page need not be known.
/// </summary>
public sealed class TextLines : IDisposable
{
    /// <summary>Room for two hours of UBFC-rPPG ground truth, which keeps a whole signal on one line.</summary>
    internal const int MaxLineLength = 4 << 20;

    /// <summary>Enough to see past a text header to the binary data behind it.</summary>
    private const int SniffedBytes = 16 << 10;

    private const int HeadCharacters = 1024;

    private readonly Stream _stream;
    private readonly StreamReader _reader;
    private readonly StringBuilder _line = new();
    private bool _afterReturn;

    /// <param name="name">What messages call the file.</param>
    public TextLines(Stream stream, string name)
    {
        _stream = stream;
        Name = name;
        _reader = Decode(stream);
    }

    public string Name { get; }

    /// <summary>The number of the line that was read last, from 1.</summary>
    public long Number { get; private set; }

    public double? Progress => _stream.CanSeek && _stream.Length > 0 ? (double)_stream.Position / _stream.Length : null;

    /// <summary>
    /// The first character of a seekable stream that is not white space, or null if the stream does not hold text.
    /// </summary>
    public static char? FirstCharacter(Stream stream) =>
        TextOf(Sniff(stream))?.FirstOrDefault(c => !char.IsWhiteSpace(c), ' ');

    /// <summary>The next line, or null at the end.</summary>
    public string? Read()
    {
        _line.Clear();
        int next = _reader.Read();
        if (_afterReturn && next == '\n')
        {
            next = _reader.Read();
        }

        if (next < 0)
        {
            return null;
        }

        Number++;
        for (; next is >= 0 and not ('\n' or '\r'); next = _reader.Read())
        {
            if (_line.Length == MaxLineLength)
            {
                throw new InputException(
                    $"{Name}: line {Number} is longer than the limit of {MaxLineLength} characters"
                );
            }

            _line.Append(Plain((char)next));
        }

        _afterReturn = next == '\r';
        return _line.ToString();
    }

    public void Dispose() => _reader.Dispose();

    internal static StreamReader Decode(Stream stream) =>
        new(stream, stream.CanSeek ? EncodingOf(Sniff(stream)) : Encoding.UTF8, detectEncodingFromByteOrderMarks: true);

    /// <summary>The first bytes of a seekable stream, which stays where it is.</summary>
    internal static byte[] Sniff(Stream stream)
    {
        byte[] start = new byte[SniffedBytes];
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position -= count;
        return start[..count];
    }

    /// <summary>A file's first bytes as text, or null if they are not text.</summary>
    internal static string? TextOf(byte[] start)
    {
        using StreamReader reader = Decode(new MemoryStream(start));
        string text = reader.ReadToEnd(),
            head = text[..Math.Min(text.Length, HeadCharacters)];

        // A stray control character does not make a table binary; containers and compressed data have dozens.
        // Further on, zeros are what a power cut leaves in a log.
        static bool HasControls(string part) =>
            part.Count(c => char.IsControl(c) && !char.IsWhiteSpace(c)) > 2 + (part.Length / 100);
        bool isUndecodable =
            text.AsSpan().Count('\uFFFD') > text.Length / 3 && text.Count(char.IsAsciiDigit) < text.Length / 20;
        bool isBinary = HasControls(head) || HasControls(text.Replace("\0", "")) || isUndecodable;
        return isBinary || text.StartsWith("YUV4MPEG", StringComparison.Ordinal) ? null : text;
    }

    /// <summary>
    /// Undoes what word processors and East Asian keyboards do to ASCII, and keeps control characters out of messages.
    /// </summary>
    private static char Plain(char c) =>
        c switch
        {
            '\t' => c,
            < ' ' or (>= '\u007F' and <= '\u00A0') or '\u202F' or '\u3000' or '\uFEFF' => ' ',
            '\u2212' or '\u2013' or '\u2014' => '-',
            >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
            _ => c,
        };

    /// <summary>UTF-16 without a byte-order mark shows as a zero in every other byte.</summary>
    private static Encoding EncodingOf(byte[] start)
    {
        start = start[..Math.Min(start.Length, HeadCharacters)];
        int even = start.Where((value, i) => value == 0 && i % 2 == 0).Count(),
            odd = start.Count(value => value == 0) - even;
        return Math.Abs(odd - even) <= start.Length / 3 ? Encoding.UTF8
            : odd > even ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }
}
