namespace EdgeVitals.Devices.Cameras;

internal delegate void LineHandler(ReadOnlySpan<byte> line);

/// <summary>
/// Splits a stream into lines without allocating. A line over <see cref="MaxLineBytes"/> is skipped whole.
/// </summary>
internal sealed class LineReader(Stream stream)
{
    public const int MaxLineBytes = 8192;

    private readonly byte[] _buffer = new byte[MaxLineBytes + 1];
    private int _start,
        _end;

    /// <summary>The line is valid until the next call. False at the end of the stream.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        bool skipping = false;
        while (true)
        {
            Span<byte> pending = _buffer.AsSpan(_start.._end);
            if (pending.IndexOf((byte)'\n') is >= 0 and var length)
            {
                _start += length + 1;
                line = pending[..length].TrimEnd((byte)'\r');
                if (!skipping)
                {
                    return true;
                }

                skipping = false;
                continue;
            }

            skipping |= pending.Length == _buffer.Length;
            pending.CopyTo(_buffer);
            _start = 0;
            _end = skipping ? 0 : pending.Length;
            int read = stream.Read(_buffer.AsSpan(_end));
            if (read == 0)
            {
                line = _buffer.AsSpan(0, _end);
                _end = 0;
                return !line.IsEmpty;
            }

            _end += read;
        }
    }
}
