using System.Buffers;
using System.Runtime.InteropServices;
using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// One of the kernel's buffers, mapped for reading. Disposing it hands it back to its stream, and it can then be lent
/// again.
/// </summary>
internal sealed unsafe class V4l2Buffer : MemoryManager<byte>
{
    private const int Readable = 1,
        Shared = 1;

    private readonly Action<V4l2Buffer> _handBack;
    private readonly int _length;
    private nint _address;

    /// <exception cref="IOException">It cannot be mapped.</exception>
    public V4l2Buffer(V4l2Device device, int index, uint offset, int length, Action<V4l2Buffer> handBack)
    {
        Index = index;
        _length = length;
        _handBack = handBack;
        _address = Libc.Map(0, (nuint)length, Readable, Shared, device.Handle, offset);
        if (_address == -1)
        {
            throw new IOException($"its buffers cannot be mapped: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }

    public int Index { get; }

    public bool IsLent { get; set; }

    public override Span<byte> GetSpan() => new((void*)_address, _address == 0 ? 0 : _length);

    public override MemoryHandle Pin(int elementIndex = 0) => new((byte*)_address + elementIndex);

    public override void Unpin() { }

    public void Unmap()
    {
        if (_address != 0)
        {
            _ = Libc.Unmap(_address, (nuint)_length);
            _address = 0;
        }
    }

    protected override void Dispose(bool disposing) => _handBack(this);
}
