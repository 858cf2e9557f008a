using System.Numerics;

namespace EdgeVitals.Core.Motion;

/// <summary>
/// The motion that a shaking mount or a hunting lens gives the whole picture: a shift, a turn and a zoom. It counts
/// only while wall and floor agree on it, so that a visitor's or a curtain's motion is never laid on the chest.
/// </summary>
internal sealed class CameraMotion(MotionField field)
{
    /// <summary>Places are compared, since single steps are mostly noise. They sink back by this much a step.</summary>
    private const float Leak = 0.9f;

    /// <summary>Agreement is judged over about this many steps.</summary>
    private const float JudgedSteps = 30;

    /// <summary>A witness agrees when the fit leaves under this share of its motion.</summary>
    private const float LeftShare = 0.7f;

    private const int LeastWitnesses = 16;
    private const double AgreeingShare = 0.6;

    /// <summary>Those that agree span this share of the zone's area.</summary>
    private const double SpannedShare = 0.5;

    private readonly Witness[] _witnesses = [.. Enumerable.Range(0, field.Grid.Count).Select(b => At(field.Grid, b))];
    private Vector4 _step;
    private Vector4 _place;

    public bool IsMoving { get; private set; }

    /// <summary>A block's last step in pixels, less the camera's part.</summary>
    public Vector2 OwnStep(int block) =>
        IsMoving && field[block].State is BlockState.Calm or BlockState.Sliding && field[block].Texture.Trace > 0
            ? field[block].Step - field[block].Response(Shift(_step, _witnesses[block].Offset))
            : field[block].Step;

    /// <summary>Call after each picture that the field has read.</summary>
    /// <param name="room">The blocks in which no body is known to lie.</param>
    public void Update(BlockSet room)
    {
        BlockSet witnesses = default;
        foreach (int block in room - field.Moving)
        {
            bool isFollowed = field[block].State is BlockState.Calm or BlockState.Sliding;
            witnesses |= isFollowed && field[block].Texture.Trace > 0 ? BlockSet.Of(block) : default;
        }

        _step = witnesses.Count >= LeastWitnesses ? Fit(witnesses) : default;
        _place = (_place * Leak) + _step;
        BlockSet agreeing = Judge(witnesses);
        IsMoving =
            agreeing.Count >= Math.Max(LeastWitnesses, AgreeingShare * witnesses.Count)
            && field.Grid.SpannedShare(agreeing) >= SpannedShare;
    }

    private static Witness At(BlockGrid grid, int block) =>
        new()
        {
            Offset =
                new Vector2(
                    (block % grid.Columns) - ((grid.Columns - 1) / 2f),
                    (block / grid.Columns) - ((grid.Rows - 1) / 2f)
                ) / grid.Columns,
        };

    /// <param name="motion">Across, down, zoom and turn.</param>
    private static Vector2 Shift(Vector4 motion, Vector2 offset) =>
        new(Vector4.Dot(motion, Across(offset)), Vector4.Dot(motion, Down(offset)));

    private static Vector4 Across(Vector2 offset) => new(1, 0, offset.X, -offset.Y);

    private static Vector4 Down(Vector2 offset) => new(0, 1, offset.Y, offset.X);

    /// <summary>Least squares, in which a witness counts less the more it has lately gone its own way.</summary>
    private Vector4 Fit(BlockSet witnesses)
    {
        Matrix4x4 normal = Matrix4x4.Identity;
        Vector4 pull = default;
        foreach (int block in witnesses)
        {
            ref Witness witness = ref _witnesses[block];
            Symmetric weight = field[block].Texture * (1 / (witness.Left + field.NoiseOf(block)));
            Vector4 across = Across(witness.Offset);
            Vector4 down = Down(witness.Offset);
            Vector4 first = (weight.XX * across) + (weight.XY * down);
            Vector4 second = (weight.XY * across) + (weight.YY * down);
            normal += Matrix4x4.Create(
                first,
                second,
                (first * across.Z) + (second * down.Z),
                (first * across.W) + (second * down.W)
            );
            pull += (first * field[block].Step.X) + (second * field[block].Step.Y);
        }

        return Matrix4x4.Invert(normal, out Matrix4x4 inverse) ? Vector4.Transform(pull, inverse) : default;
    }

    private BlockSet Judge(BlockSet witnesses)
    {
        BlockSet agreeing = default;
        foreach (int block in witnesses)
        {
            ref Witness witness = ref _witnesses[block];
            Symmetric texture = field[block].Texture;
            witness.Place = (witness.Place * Leak) + field[block].Step;
            Vector2 left = witness.Place - Shift(_place, witness.Offset);
            witness.Whole = float.Lerp(witness.Whole, texture.Along(witness.Place), 1 / JudgedSteps);
            witness.Left = float.Lerp(witness.Left, texture.Along(left), 1 / JudgedSteps);
            agreeing |= witness.Left < LeftShare * witness.Whole ? BlockSet.Of(block) : default;
        }

        return agreeing;
    }

    private struct Witness
    {
        /// <summary>From the zone's middle, in widths of the zone.</summary>
        public Vector2 Offset;
        public Vector2 Place;

        /// <summary>The mean energy of its motion, and of the part that the fit leaves.</summary>
        public float Whole;
        public float Left;
    }
}
