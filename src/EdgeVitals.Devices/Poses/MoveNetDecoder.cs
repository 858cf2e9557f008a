using System.Numerics;

namespace EdgeVitals.Devices.Poses;

/// <summary>
/// From MoveNet MultiPose's planes to people, as the end of the original graph does it. Each peak of the centre plane
/// is a person. Each of their joints is the best point of that joint's plane inside their box, near where the centre
/// expects it.
/// </summary>
internal static class MoveNetDecoder
{
    /// <summary>Nose; then left and right eye, ear, shoulder, elbow, wrist, hip, knee and ankle.</summary>
    public const int Joints = 17;

    /// <summary>A person is each joint's row, column and score, and then their own score.</summary>
    public const int ValuesPerPerson = (3 * Joints) + 1;

    public const int PlaneValues = (JointOffsets + (2 * Joints)) * Points;

    private const int Side = 64;
    private const int Points = Side * Side;

    // The first plane of each head. Places come in pairs of planes: row, then column.
    private const int Centres = 0;
    private const int BoxSizes = 1;
    private const int BoxOffsets = 3;
    private const int JointScores = 5;
    private const int JointGuesses = JointScores + Joints;
    private const int JointOffsets = JointGuesses + (2 * Joints);

    // The original graph's constants.
    private const int PeakReach = 2;
    private const float GuessSpread = 0.3f * Side;
    private const float LeastJointScore = 0.127f;
    private const int MostCentres = 6;

    /// <summary>
    /// Writes people, by falling score of their centres, in fractions of the input. Returns how many.
    /// </summary>
    public static int Decode(ReadOnlySpan<float> planes, Span<float> people)
    {
        Span<int> centres = stackalloc int[MostCentres];
        int found = 0;
        float ceiling = float.PositiveInfinity;
        while (found < MostCentres && BestPeakBelow(planes, ceiling) is int centre)
        {
            centres[found++] = centre;
            ceiling = At(planes, Centres, centre);
        }

        int count = Math.Min(found, people.Length / ValuesPerPerson);
        for (int i = 0; i < count; i++)
        {
            DecodePerson(planes, centres[..found], centres[i], people.Slice(i * ValuesPerPerson, ValuesPerPerson));
        }

        return count;
    }

    private static float At(ReadOnlySpan<float> planes, int plane, int point) => planes[(plane * Points) + point];

    private static int? BestPeakBelow(ReadOnlySpan<float> planes, float ceiling)
    {
        int? best = null;
        float bestScore = 0;
        for (int point = 0; point < Points; point++)
        {
            float score = At(planes, Centres, point);
            if (score > bestScore && score < ceiling && IsPeak(planes, point))
            {
                best = point;
                bestScore = score;
            }
        }

        return best;
    }

    private static bool IsPeak(ReadOnlySpan<float> planes, int point)
    {
        (int row, int column) = Math.DivRem(point, Side);
        for (int y = Math.Max(0, row - PeakReach); y <= Math.Min(Side - 1, row + PeakReach); y++)
        {
            for (int x = Math.Max(0, column - PeakReach); x <= Math.Min(Side - 1, column + PeakReach); x++)
            {
                if (At(planes, Centres, (y * Side) + x) > At(planes, Centres, point))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static void DecodePerson(
        ReadOnlySpan<float> planes,
        ReadOnlySpan<int> centres,
        int centre,
        Span<float> person
    )
    {
        float sum = 0;
        int seen = 0;
        for (int joint = 0; joint < Joints; joint++)
        {
            int point = new Search(planes, centre, joint).BestPoint();

            // The original gives a joint the best score that any centre has for its point.
            float score = 0;
            foreach (int other in centres)
            {
                score = Math.Max(score, new Search(planes, other, joint).ScoreAt(point / Side, point % Side));
            }

            person[3 * joint] = ((point / Side) + At(planes, JointOffsets + (2 * joint), point)) / Side;
            person[(3 * joint) + 1] = ((point % Side) + At(planes, JointOffsets + (2 * joint) + 1, point)) / Side;
            person[(3 * joint) + 2] = score;
            if (score > LeastJointScore)
            {
                sum += score;
                seen++;
            }
        }

        person[^1] = At(planes, Centres, centre) * sum / Math.Max(1, seen);
    }

    /// <summary>The first point inside a box along one axis, and the first one past it.</summary>
    private static (int First, int End) Extent(float middle, float size)
    {
        float half = Math.Max(0, size) / 2;
        return (
            (int)MathF.Ceiling(Math.Clamp(middle - half, 0, Side)),
            (int)MathF.Ceiling(Math.Clamp(middle + half, 0, Side))
        );
    }

    /// <summary>Where one centre looks for one joint.</summary>
    private readonly ref struct Search
    {
        private readonly ReadOnlySpan<float> _scores;
        private readonly (int First, int End) _rows;
        private readonly (int First, int End) _columns;
        private readonly Vector2 _guess;

        public Search(ReadOnlySpan<float> planes, int centre, int joint)
        {
            (int row, int column) = Math.DivRem(centre, Side);
            _scores = planes.Slice((JointScores + joint) * Points, Points);
            _rows = Extent(row + At(planes, BoxOffsets, centre), At(planes, BoxSizes, centre));
            _columns = Extent(column + At(planes, BoxOffsets + 1, centre), At(planes, BoxSizes + 1, centre));
            _guess = new Vector2(
                column + At(planes, JointGuesses + (2 * joint) + 1, centre),
                row + At(planes, JointGuesses + (2 * joint), centre)
            );
        }

        public float ScoreAt(int row, int column)
        {
            bool isInBox = row >= _rows.First && row < _rows.End && column >= _columns.First && column < _columns.End;
            float nearness = MathF.Exp(-Vector2.DistanceSquared(new Vector2(column, row), _guess) / GuessSpread);
            return isInBox ? _scores[(row * Side) + column] * nearness : 0;
        }

        public int BestPoint()
        {
            int best = 0;
            float bestScore = 0;
            for (int row = _rows.First; row < _rows.End; row++)
            {
                for (int column = _columns.First; column < _columns.End; column++)
                {
                    // Nearness only lowers a score, so most points need no exponential.
                    if (_scores[(row * Side) + column] > bestScore && ScoreAt(row, column) > bestScore)
                    {
                        best = (row * Side) + column;
                        bestScore = ScoreAt(row, column);
                    }
                }
            }

            return best;
        }
    }
}
