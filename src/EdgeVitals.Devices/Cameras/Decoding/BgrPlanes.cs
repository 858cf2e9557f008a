using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Splits packed blue-green-red pixels, or red-green-blue ones, into green, blue and red planes, without loss.
/// </summary>
internal static class BgrPlanes
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Split(ReadOnlySpan<byte> packed, Span<byte> planes, bool isRedFirst = false)
    {
        int count = packed.Length / 3,
            i = 0;
        Span<byte> green = planes[..count],
            blue = planes.Slice(count, count),
            red = planes.Slice(2 * count, count);
        if (isRedFirst)
        {
            blue = planes.Slice(2 * count, count);
            red = planes.Slice(count, count);
        }

        for (; i + 16 <= count; i += 16)
        {
            ReadOnlySpan<byte> block = packed.Slice(3 * i, 48);
            Vector128<byte> a = Vector128.Create(block),
                b = Vector128.Create(block[16..]),
                c = Vector128.Create(block[32..]);

            // Since 16 = 1 (mod 3), the three vectors hold any one channel in different lanes: blend them, then put the
            // lanes in order.
            Vector128<byte> first = Vector128.Create(255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255);
            Vector128<byte> second = Vector128.Create(0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0),
                third = ~(first | second);
            Vector128
                .Shuffle(
                    (a & first) | (b & third) | (c & second),
                    Vector128.Create((byte)0, 3, 6, 9, 12, 15, 2, 5, 8, 11, 14, 1, 4, 7, 10, 13)
                )
                .CopyTo(blue[i..]);
            Vector128
                .Shuffle(
                    (a & second) | (b & first) | (c & third),
                    Vector128.Create((byte)1, 4, 7, 10, 13, 0, 3, 6, 9, 12, 15, 2, 5, 8, 11, 14)
                )
                .CopyTo(green[i..]);
            Vector128
                .Shuffle(
                    (a & third) | (b & second) | (c & first),
                    Vector128.Create((byte)2, 5, 8, 11, 14, 1, 4, 7, 10, 13, 0, 3, 6, 9, 12, 15)
                )
                .CopyTo(red[i..]);
        }

        for (; i < count; i++)
        {
            blue[i] = packed[3 * i];
            green[i] = packed[(3 * i) + 1];
            red[i] = packed[(3 * i) + 2];
        }
    }
}
