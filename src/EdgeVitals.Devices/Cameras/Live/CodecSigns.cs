using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Notices that pictures have been through a codec, whatever brings them. A sensor's noise changes every part of every
/// frame, and a hung camera changes none; only a codec repeats some parts while others change.
/// </summary>
internal sealed class CodecSigns
{
    private const int Rows = 8;
    private const int PiecesPerRow = 8;
    private const int PieceBytes = 16;

    /// <summary>So many frames with this share of their pieces repeated, and not all, settle it.</summary>
    private const int SureFrames = 10;
    private const double RepeatedShare = 0.25;

    /// <summary>A sensor repeats what is clipped to black or white.</summary>
    private const byte Black = 20;
    private const byte White = 230;

    private readonly byte[] _pieces = new byte[Rows * PiecesPerRow * PieceBytes];
    private int _frames;

    public bool IsSure => _frames >= SureFrames;

    public void Add(Plane plane)
    {
        int repeated = 0;
        int changed = 0;
        for (int index = 0; index < Rows * PiecesPerRow && !IsSure && plane.Row(0).Length >= PieceBytes; index++)
        {
            (int row, int column) = Math.DivRem(index, PiecesPerRow);
            ReadOnlySpan<byte> bytes = plane.Row(((2 * row) + 1) * plane.Height / (2 * Rows));
            ReadOnlySpan<byte> piece = bytes.Slice(
                column * (bytes.Length - PieceBytes) / PiecesPerRow & ~1,
                PieceBytes
            );
            Span<byte> before = _pieces.AsSpan(index * PieceBytes, PieceBytes);
            bool isSame = piece.SequenceEqual(before);
            repeated += isSame && piece[0] is > Black and < White ? 1 : 0;
            changed += isSame ? 0 : 1;
            piece.CopyTo(before);
        }

        _frames += changed > 0 && repeated >= RepeatedShare * Rows * PiecesPerRow ? 1 : 0;
    }
}
