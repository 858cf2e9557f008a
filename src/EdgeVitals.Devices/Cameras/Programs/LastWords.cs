using System.Text;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Keeps the line of a program's standard error that best says why it ended: its first error, or else its last line.
/// </summary>
internal sealed class LastWords(string program)
{
    private readonly byte[] _text = new byte[200];
    private int _length;
    private bool _isError;

    public void Add(ReadOnlySpan<byte> line)
    {
        if (!_isError && !line.IsEmpty)
        {
            _isError = line.StartsWith("ERROR"u8) || line.StartsWith("Error"u8);
            _length = Math.Min(line.Length, _text.Length);
            line[.._length].CopyTo(_text);
        }
    }

    public string Describe(ChildProcess child)
    {
        string how = child.WaitForExit() is { } status
            ? $"{program} ended with status {status}"
            : $"{program} closed its output";
        string words = string.Concat(
            Encoding.UTF8.GetString(_text, 0, _length).Where(letter => !char.IsControl(letter))
        );
        return words.Length == 0 ? how : $"{how}: {RtspAddress.Redact(words)}";
    }
}
