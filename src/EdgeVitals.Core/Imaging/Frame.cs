using System.Buffers;

namespace EdgeVitals.Core.Imaging;

/// <summary>One picture and the time at which it was taken. Disposing it hands its buffer back to the pool.</summary>
public sealed class Frame : IDisposable
{
    private readonly FramePool? _pool;
    private byte[]? _bytes;

    /// <summary>A camera's buffer that holds the picture in place of our own bytes.</summary>
    private IMemoryOwner<byte>? _loan;
    private int _loanStride;

    /// <summary>A frame that belongs to no pool.</summary>
    public Frame(FrameFormat format)
        : this(format, null) { }

    internal Frame(FrameFormat format, FramePool? pool)
    {
        Format = format;
        _pool = pool;
    }

    public FrameFormat Format { get; }

    /// <summary>Seconds since the input began, on a clock that never steps.</summary>
    public double TimeSeconds { get; set; }

    /// <summary>Every plane, one after the other. A borrowed picture is copied for this.</summary>
    public Span<byte> Bytes
    {
        get
        {
            CopyLoan();
            return _bytes ??= new byte[Format.ByteCount];
        }
    }

    /// <summary>Y, or green: the plane that shapes and motion are read from.</summary>
    public Plane Brightness => Plane(0);

    internal bool IsPooled { get; set; }

    public Plane Plane(int index)
    {
        int first = Format.Width * Format.Height,
            other = Format.ChromaWidth * Format.ChromaHeight;
        return index == 0
            ? new Plane(Bytes[..first], Format.Width, Format.Height, Format.Width)
            : new Plane(
                Bytes.Slice(first + ((index - 1) * other), other),
                Format.ChromaWidth,
                Format.ChromaHeight,
                Format.ChromaWidth
            );
    }

    /// <summary>
    /// A plane where it lies, for reading. In a borrowed picture its rows may be padded, and its pixels lie apart.
    /// </summary>
    public Plane InPlace(int index) => _loan is null ? Plane(index) : Lent(_loan.Memory.Span, index);

    /// <summary>
    /// Takes a camera's buffer as the picture, without copying it. The buffer is disposed when it is no longer needed.
    /// </summary>
    /// <param name="buffer">
    /// YUYV for <see cref="PixelLayout.Yuv422"/> of an even width, or grey for <see cref="PixelLayout.Mono"/>.
    /// </param>
    /// <param name="stride">The bytes from one row to the next.</param>
    public void Borrow(IMemoryOwner<byte> buffer, int stride)
    {
        bool isPacked = Format.Layout == PixelLayout.Yuv422 && Format.Width % 2 == 0;
        int rowBytes = Format.Width * (isPacked ? 2 : 1);
        if (
            (!isPacked && Format.Layout != PixelLayout.Mono)
            || stride < rowBytes
            || buffer.Memory.Length < ((long)stride * (Format.Height - 1)) + rowBytes
        )
        {
            throw new ArgumentException("The buffer does not hold a picture of this format.", nameof(buffer));
        }

        EndLoan();
        _loan = buffer;
        _loanStride = stride;
    }

    /// <summary>Copies a borrowed picture, and gives its buffer back.</summary>
    public void CopyLoan()
    {
        if (_loan is not { } loan)
        {
            return;
        }

        _loan = null;
        for (int index = 0; index < Format.PlaneCount; index++)
        {
            Plane from = Lent(loan.Memory.Span, index),
                to = Plane(index);
            for (int y = 0; y < to.Height; y++)
            {
                Span<byte> source = from.Row(y),
                    target = to.Row(y);
                for (int x = 0; x < target.Length; x++)
                {
                    target[x] = source[x * from.Step];
                }
            }
        }

        loan.Dispose();
    }

    public void Dispose()
    {
        EndLoan();
        _pool?.Return(this);
    }

    private void EndLoan() => Interlocked.Exchange(ref _loan, null)?.Dispose();

    /// <summary>YUYV has four bytes for two pixels: Y, U, Y, V.</summary>
    private Plane Lent(Span<byte> bytes, int index) =>
        index == 0
            ? new Plane(bytes, Format.Width, Format.Height, _loanStride)
            {
                Step = Format.Layout == PixelLayout.Mono ? 1 : 2,
            }
            : new Plane(bytes[((2 * index) - 1)..], Format.ChromaWidth, Format.Height, _loanStride) { Step = 4 };
}
