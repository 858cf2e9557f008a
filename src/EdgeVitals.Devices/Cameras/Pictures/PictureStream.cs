namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A picture's bytes, for StbImageSharp. That library takes bytes past the end for zeros: it would make up the rest of
/// a JPEG that is cut short, or never return.
/// </summary>
internal sealed class PictureStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    public override int ReadByte() => base.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();
}
