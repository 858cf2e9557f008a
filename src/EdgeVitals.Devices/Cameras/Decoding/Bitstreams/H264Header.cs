namespace EdgeVitals.Devices.Cameras;

/// <summary>The sequence parameter set of ITU-T H.264, section 7.3.2.1, as far as its frame rate.</summary>
internal static class H264Header
{
    private const int FullChroma = 3;

    public static SequenceHeader Read(BitReader bits)
    {
        bits.Skip(8);
        long profile = bits.Bits(8);
        // Constraints, level and the header's own number.
        bits.Skip(16);
        bits.SkipCodes(1);
        bool statesColour =
            profile is 100 or 110 or 122 or 244 or 44 or 83 or 86 or 118 or 128 or 138 or 139 or 134 or 135;
        long colour = statesColour ? ReadColour(bits) : 1;
        SkipPictureOrder(bits);

        long width = 16 * (bits.Code() + 1),
            height = 16 * (bits.Code() + 1);
        bool hasFields = !bits.Flag();
        height *= hasFields ? 2 : 1;
        bits.Skip(hasFields ? 2 : 1);
        if (bits.Flag())
        {
            width -= bits.Code() + bits.Code();
            height -= bits.Code() + bits.Code();
        }

        var shape = new CodedShape(width, height, colour);
        if (!bits.Flag())
        {
            return new SequenceHeader(shape, null);
        }

        SequenceHeader.SkipAppearance(bits);
        return new SequenceHeader(shape, SequenceHeader.ReadRate(bits, ticksPerFrame: 2));
    }

    private static long ReadColour(BitReader bits)
    {
        long chroma = bits.Code();
        bits.Skip(chroma == FullChroma ? 1 : 0);
        long extraDepth = bits.Code();
        bits.SkipCodes(1);
        bits.Skip(1);
        if (bits.Flag())
        {
            for (int list = 0; list < (chroma == FullChroma ? 12 : 8); list++)
            {
                SkipScalingList(bits, list < 6 ? 16 : 64);
            }
        }

        return chroma + (4 * extraDepth);
    }

    private static void SkipScalingList(BitReader bits, int length)
    {
        // A list is a run of differences, which ends early at a scale of 0.
        long scale = bits.Flag() ? 8 : 0;
        for (int i = 0; i < length && scale != 0; i++)
        {
            scale = (scale + bits.SignedCode()) & 255;
        }
    }

    private static void SkipPictureOrder(BitReader bits)
    {
        bits.SkipCodes(1);
        long method = bits.Code();
        if (method == 0)
        {
            bits.SkipCodes(1);
        }
        else if (method == 1)
        {
            bits.Skip(1);
            bits.SkipCodes(2);
            bits.SkipCodes(bits.Code());
        }

        // The number of reference frames, and whether there may be gaps.
        bits.SkipCodes(1);
        bits.Skip(1);
    }
}
