using System.Buffers.Binary;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Photographs;
using StbImageWriteSharp;

namespace EdgeVitals.Tests.Faces;

public sealed class PhotographTests : IDisposable
{
    private const int Block = 16;

    private readonly TempFolder _folder = new();

    /// <summary>The stored picture has the rows 123 and 456. What each tag shows is from the Exif standard.</summary>
    [Theory]
    [InlineData(1, "123/456")]
    [InlineData(2, "321/654")]
    [InlineData(3, "654/321")]
    [InlineData(4, "456/123")]
    [InlineData(5, "14/25/36")]
    [InlineData(6, "41/52/63")]
    [InlineData(7, "63/52/41")]
    [InlineData(8, "36/25/14")]
    [InlineData(9, "123/456")]
    public void Picture_WithATag_IsTurnedByIt(byte tag, string shown)
    {
        byte[] big = [.. "MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, tag, 0, 0, 0, 0, 0, 0];
        byte[] little = [.. "II*\0"u8, 8, 0, 0, 0, 1, 0, 0x12, 1, 3, 0, 1, 0, 0, 0, tag, 0, 0, 0, 0, 0, 0, 0];
        byte[] jpeg = Encode(jpeg: true),
            png = Encode(jpeg: false);
        Assert.Equal(
            shown,
            Blocks(
                Read([0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(8 + little.Length), .. "Exif\0\0"u8, .. little, .. jpeg[2..]])
            )
        );
        Assert.Equal(
            shown,
            Blocks(Read([.. png[..33], 0, 0, 0, (byte)big.Length, .. "eXIf"u8, .. big, 0, 0, 0, 0, .. png[33..]]))
        );
    }

    [Fact]
    public void Tag_DamagedAtRandom_IsReadOrIgnored()
    {
        // Two entries: the orientation, and a pointer to a further directory, which is this one again.
        byte[] exif = Convert.FromHexString(
            "49492A00080000000200" + "120103000100000006000000" + "698704000100000008000000" + "00000000"
        );
        byte[] jpeg = Encode(jpeg: true);
        byte[] png = Encode(jpeg: false);
        var random = new Random(1);
        HashSet<int> found = [];
        for (int i = 0; i < 5000; i++)
        {
            byte[] file =
                i % 2 == 0
                    ? [0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(8 + exif.Length), .. "Exif\0\0"u8, .. exif, .. jpeg[2..]]
                    : [.. png[..33], 0, 0, 0, (byte)exif.Length, .. "eXIf"u8, .. exif, 0, 0, 0, 0, .. png[33..]];
            for (int edits = random.Next(4); edits > 0; edits--)
            {
                file[random.Next(3, 90)] = (byte)random.Next(256);
            }

            found.Add(ExifOrientation.Of(file));
        }

        Assert.Superset(new HashSet<int> { 1, 6 }, found);
        Assert.All(found, tag => Assert.InRange(tag, 1, 8));
    }

    [Fact]
    public void Picture_LargerThanIsNeeded_IsReduced_AndKeepsItsColour()
    {
        byte[] rgb = [.. Enumerable.Repeat<byte[]>([200, 100, 50], 4100 * 6).SelectMany(pixel => pixel)];
        using var png = new MemoryStream();
        new ImageWriter().WritePng(rgb, 4100, 6, ColorComponents.RedGreenBlue, png);
        (Frame frame, int scale) = Read(png.ToArray());
        Assert.Equal((3, 1366, 2), (scale, frame.Format.Width, frame.Format.Height));
        Assert.Equal(
            new Rgb(200, 100, 50),
            frame.Format.ToRgb(frame.Plane(0).Pixels[9], frame.Plane(1).Pixels[9], frame.Plane(2).Pixels[9])
        );
    }

    [Fact]
    public void File_ThatIsNoWholePhotograph_IsRefusedWithTheCause()
    {
        byte[] huge = Encode(jpeg: false);
        BinaryPrimitives.WriteInt32BigEndian(huge.AsSpan(16), 10_000);
        BinaryPrimitives.WriteInt32BigEndian(huge.AsSpan(20), 10_000);
        (byte[] Bytes, string Cause)[] files =
        [
            ([], "empty"),
            ([.. "GIF89a"u8], "not a JPEG or PNG"),
            (Encode(jpeg: true)[..^20], "cut short"),
            (Encode(jpeg: false)[..^40], "cut short"),
            (huge, "the limit is 64 million"),
        ];
        Assert.All(files, file =>
            Assert.Contains(
                file.Cause,
                Assert.Throws<InputException>(() => Read(file.Bytes)).Message,
                StringComparison.Ordinal
            )
        );
    }

    public void Dispose() => _folder.Dispose();

    private static byte[] Encode(bool jpeg)
    {
        const int Width = 3 * Block,
            Height = 2 * Block;
        byte[] grey =
        [
            .. Enumerable
                .Range(0, Width * Height)
                .Select(i => (byte)(40 * (1 + (i % Width / Block) + (3 * (i / Width / Block))))),
        ];
        using var file = new MemoryStream();
        if (jpeg)
        {
            new ImageWriter().WriteJpg(grey, Width, Height, ColorComponents.Grey, file, 90);
        }
        else
        {
            new ImageWriter().WritePng(grey, Width, Height, ColorComponents.Grey, file);
        }

        return file.ToArray();
    }

    private static string Blocks(Photograph photograph)
    {
        Frame frame = photograph.Frame;
        string Row(int y) =>
            string.Concat(
                Enumerable
                    .Range(0, frame.Format.Width / Block)
                    .Select(x => (frame.Brightness.Row((y * Block) + 8)[(x * Block) + 8] + 20) / 40)
            );
        return string.Join('/', Enumerable.Range(0, frame.Format.Height / Block).Select(Row));
    }

    private Photograph Read(byte[] bytes)
    {
        File.WriteAllBytes(_folder.PathOf("picture"), bytes);
        return Photograph.Read(_folder.PathOf("picture"));
    }
}
