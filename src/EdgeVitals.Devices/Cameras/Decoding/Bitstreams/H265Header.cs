namespace EdgeVitals.Devices.Cameras;

/// <summary>The sequence parameter set of ITU-T H.265, section 7.3.2.2, as far as its frame rate.</summary>
internal static class H265Header
{
    private const int FullChroma = 3,
        ProfileBits = 88,
        LevelBits = 8;

    public static SequenceHeader Read(BitReader bits)
    {
        bits.Skip(20);
        int extraLayers = (int)bits.Bits(3);
        bits.Skip(1);
        SkipProfiles(bits, extraLayers);
        bits.SkipCodes(1);
        CodedShape shape = ReadShape(bits);

        int orderBits = (int)Math.Min(bits.Code(), 12) + 4;
        // Three sizes of buffers for each layer that states them, and six of blocks.
        bits.SkipCodes(3 * (bits.Flag() ? extraLayers + 1 : 1));
        bits.SkipCodes(6);
        SkipCodingTools(bits);
        SkipShortTermReferences(bits);
        long longTermReferences = bits.Flag() ? Math.Min(bits.Code(), 32) : 0;
        bits.Skip(((int)longTermReferences * (orderBits + 1)) + 2);
        if (!bits.Flag())
        {
            return new SequenceHeader(shape, null);
        }

        SequenceHeader.SkipAppearance(bits);
        // Three flags about fields, and a window to display.
        bits.Skip(3);
        bits.SkipCodes(bits.Flag() ? 4 : 0);
        return new SequenceHeader(shape, SequenceHeader.ReadRate(bits, ticksPerFrame: 1));
    }

    private static void SkipProfiles(BitReader bits, int extraLayers)
    {
        bits.Skip(ProfileBits + LevelBits);
        int stated = 0;
        for (int layer = 0; layer < extraLayers; layer++)
        {
            stated += (bits.Flag() ? ProfileBits : 0) + (bits.Flag() ? LevelBits : 0);
        }

        bits.Skip(stated + (extraLayers > 0 ? 2 * (8 - extraLayers) : 0));
    }

    private static CodedShape ReadShape(BitReader bits)
    {
        long chroma = bits.Code();
        bits.Skip(chroma == FullChroma ? 1 : 0);
        long width = bits.Code(),
            height = bits.Code();
        if (bits.Flag())
        {
            width -= bits.Code() + bits.Code();
            height -= bits.Code() + bits.Code();
        }

        long extraDepth = bits.Code();
        bits.SkipCodes(1);
        return new CodedShape(width, height, chroma + (4 * extraDepth));
    }

    private static void SkipCodingTools(BitReader bits)
    {
        bool usesScalingLists = bits.Flag();
        if (usesScalingLists && bits.Flag())
        {
            SkipScalingLists(bits);
        }

        bits.Skip(2);
        if (bits.Flag())
        {
            // The depths and sizes of uncompressed blocks.
            bits.Skip(8);
            bits.SkipCodes(2);
            bits.Skip(1);
        }
    }

    private static void SkipScalingLists(BitReader bits)
    {
        foreach ((int lists, int codes) in new[] { (6, 16), (6, 64), (6, 65), (2, 65) })
        {
            for (int list = 0; list < lists; list++)
            {
                bits.SkipCodes(bits.Flag() ? codes : 1);
            }
        }
    }

    private static void SkipShortTermReferences(BitReader bits)
    {
        long sets = Math.Min(bits.Code(), 64),
            pictures = 0;
        for (int set = 0; set < sets; set++)
        {
            pictures = set > 0 && bits.Flag() ? SkipPredictedSet(bits, pictures) : SkipListedSet(bits);
        }
    }

    // Both give the number of pictures in the set.
    private static long SkipPredictedSet(BitReader bits, long picturesBefore)
    {
        bits.Skip(1);
        bits.SkipCodes(1);
        long pictures = 0;
        for (int i = 0; i <= picturesBefore; i++)
        {
            bool isUsed = bits.Flag();
            pictures += isUsed || bits.Flag() ? 1 : 0;
        }

        return pictures;
    }

    private static long SkipListedSet(BitReader bits)
    {
        long pictures = Math.Min(bits.Code() + bits.Code(), 32);
        for (int i = 0; i < pictures; i++)
        {
            bits.SkipCodes(1);
            bits.Skip(1);
        }

        return pictures;
    }
}
