using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.Formats.Png;
using MetadataExtractor.IO;
using Directory = MetadataExtractor.Directory;

namespace EdgeVitals.Faces.Photographs;

/// <summary>Finds the tag by which a camera says how its picture is to be turned: 1, as stored, to 8.</summary>
internal static class ExifOrientation
{
    private const int AsStored = 1;

    /// <summary>A tag that is missing or damaged counts as 1, as it does in a viewer.</summary>
    public static int Of(byte[] file)
    {
        try
        {
            IEnumerable<Directory> all =
                file[0] == 0xFF
                    ? JpegMetadataReader.ReadMetadata(new MemoryStream(file), [new ExifReader()])
                    : InPng(file);
            int tag = AsStored;
            all.OfType<ExifIfd0Directory>().FirstOrDefault()?.TryGetInt32(ExifDirectoryBase.TagOrientation, out tag);
            return tag is >= 1 and <= 8 ? tag : AsStored;
        }
        catch (Exception damage) when (damage is ImageProcessingException or IOException or ArgumentException)
        {
            return AsStored;
        }
    }

    /// <summary>Reads the one chunk only. The library's reader of whole PNGs unpacks text of any size.</summary>
    private static IEnumerable<Directory> InPng(byte[] file) =>
        new PngChunkReader()
            .Extract(new SequentialByteArrayReader(file), [PngChunkType.eXIf])
            .SelectMany(chunk => new ExifReader().Extract(new ByteArrayReader(chunk.Bytes), 0));
}
