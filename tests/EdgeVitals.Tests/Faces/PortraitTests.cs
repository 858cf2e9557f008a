using System.Globalization;
using System.Numerics;
using System.Text.Json;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Photographs;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;
using static EdgeVitals.Tests.Faces.FaceKit;

namespace EdgeVitals.Tests.Faces;

/// <summary>The goals on real faces, through the command line. Its output has the figures of docs/faces.md.</summary>
[Trait("Category", "Slow")]
public class PortraitTests(ITestOutputHelper output)
{
    private static Sitter[] Sitters =>
        [
            .. File.ReadLines(Repository.Recording("portraits/people.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => new Sitter(
                    cells[0],
                    cells[1] == "" ? null : int.Parse(cells[1], CultureInfo.InvariantCulture),
                    cells[2],
                    cells[3]
                )),
        ];

    /// <summary>
    /// Each half is enrolled in turn from each of its two pictures, and everyone is examined on the other.
    /// </summary>
    [PortraitFact]
    public async Task Portraits_WithHalfThePeopleEnrolled_MeetTheGoals()
    {
        List<Trial> all = [];
        foreach (int half in (int[])[0, 1])
        {
            List<Trial> both =
            [
                .. await RoundAsync(half, "neutral", "smiling"),
                .. await RoundAsync(half, "smiling", "neutral"),
            ];
            Assert.InRange(Share(both.Where(trial => trial.IsSmile), trial => trial.Found.Smiling == true), 0.6, 1);
            Assert.InRange(Share(both.Where(trial => !trial.IsSmile), trial => trial.Found.Smiling == true), 0, 0.05);
            all.AddRange(both);
        }

        Print("all", all);
        foreach (
            IGrouping<string, Trial> group in all.GroupBy(trial => trial.Who.Gender)
                .Concat(all.GroupBy(trial => trial.Who.Ethnicity))
        )
        {
            Print(group.Key, [.. group]);
        }
    }

    [PortraitFact]
    public async Task Faces_OnTheirSideOrUpsideDown_AreNamed_WithLandmarksInTheInputsPixels()
    {
        using TempFolder state = new(),
            turned = new();
        await EnrolAsync(state, 0, "neutral");
        List<ExaminationPayload> upright = await ExamineAsync(
            state,
            Sitters.Select(who => Portrait($"{who.Id}-smiling"))
        );
        foreach (int degrees in (int[])[90, 180, 270, 45])
        {
            string turn = $"rotate={degrees}*PI/180";
            await FfmpegAsync(
                "-pattern_type",
                "glob",
                "-i",
                Portrait("*-smiling"),
                "-vf",
                turn,
                turned.PathOf("%02d.png")
            );
            List<Trial> trials = Trials(
                await ExamineAsync(state, Directory.GetFiles(turned.Path).Order()),
                half: 0,
                isSmile: true
            );
            Print($"turned by {degrees}", trials);
            AssertGoals(trials);
            Matrix3x2 rotation = Matrix3x2.CreateRotation(float.DegreesToRadians(degrees), new Vector2(200));
            Assert.All(upright.Zip(trials), pair =>
                Assert.InRange(
                    Vector2.Distance(Vector2.Transform(Chin(pair.First), rotation), Chin(pair.Second.Found)),
                    0,
                    10
                )
            );
        }
    }

    /// <summary>
    /// No real closed eyes are at hand, so skin from below is painted over each, with a line of lashes.
    /// </summary>
    [PortraitFact]
    public void Eyes_PaintedShut_AreClosed()
    {
        using var reader = new FaceReader(Models);
        int closed = 0;
        foreach (Sitter who in Sitters)
        {
            Frame frame = Photograph.Read(Portrait($"{who.Id}-neutral")).Frame;
            FaceMesh mesh = reader.ReadAll(frame, Zone.Whole).Single().Mesh;
            PaintShut(frame, mesh.Points[FaceMesh.LeftEyeOuter], mesh.Points[FaceMesh.LeftEyeInner]);
            PaintShut(frame, mesh.Points[FaceMesh.RightEyeInner], mesh.Points[FaceMesh.RightEyeOuter]);
            closed += Findings.Of([reader.ReadAll(frame, Zone.Whole).Single().Look]).Eyes == Opening.Closed ? 1 : 0;
        }

        output.WriteLine($"{closed} of {Sitters.Length} closed");
        Assert.InRange(closed, 45, 50);
    }

    private static void PaintShut(Frame frame, Vector2 left, Vector2 right)
    {
        float width = right.X - left.X;
        for (int index = 0; index < 3; index++)
        {
            Core.Imaging.Plane plane = frame.Plane(index);
            for (int x = (int)left.X - 1; x <= right.X + 1; x++)
            {
                float along = Math.Clamp((x - left.X) / width, 0, 1),
                    middle = float.Lerp(left.Y, right.Y, along),
                    bulge = MathF.Sin(MathF.PI * along);
                byte skin = plane.Row((int)(middle + (0.45f * width)))[x];
                int lashes = (int)(middle + (0.12f * width * bulge));
                for (int y = (int)(middle - (width * (0.1f + (0.25f * bulge)))); y <= lashes + 2; y++)
                {
                    plane.Row(y)[x] = y == lashes || y == lashes + 1 ? (byte)(skin / 4) : skin;
                }
            }
        }
    }

    private static Vector2 Chin(ExaminationPayload face) =>
        new((float)face.Landmarks[FaceMesh.Chin][0], (float)face.Landmarks[FaceMesh.Chin][1]);

    private static double Share(IEnumerable<Trial> trials, Func<Trial, bool> holds) =>
        trials.Average(trial => holds(trial) ? 1 : 0);

    private static void AssertGoals(List<Trial> trials)
    {
        Assert.DoesNotContain(trials, trial => trial.IsWrong);
        Assert.InRange(
            Share(trials.Where(trial => trial.IsEnrolled), trial => trial.Found.Patient is not null),
            0.92,
            1
        );
        Assert.InRange(trials.Average(trial => trial.AgeError)!.Value, 0, 5);
        Assert.InRange(Share(trials, trial => trial.IsSexRight), 0.9, 1);
    }

    private static async Task EnrolAsync(TempFolder state, int half, string look)
    {
        foreach (Sitter who in Sitters.Where((_, i) => i % 2 == half))
        {
            AppResult result = await RunAsync(state, "enrol", who.Id, Portrait($"{who.Id}-{look}"));
            Assert.True(result.ExitCode == 0, result.Errors);
        }
    }

    private static async Task<List<ExaminationPayload>> ExamineAsync(TempFolder state, IEnumerable<string> paths)
    {
        AppResult result = await RunAsync(state, ["examine", "--json", .. paths]);
        List<ExaminationPayload> faces =
        [
            .. result.OutputLines.Select(line => JsonSerializer.Deserialize<ExaminationPayload>(line, Json.Options)!),
        ];
        Assert.Equal(paths, faces.Select(face => face.Input));
        Assert.True(Schemas.Allows("examination", result.OutputLines[0]));
        return faces;
    }

    private static List<Trial> Trials(List<ExaminationPayload> found, int half, bool isSmile) =>
        [.. Sitters.Select((who, i) => new Trial(who, i % 2 == half, isSmile, found[i]))];

    private static async Task<List<Trial>> RoundAsync(int half, string enrolled, string examined)
    {
        using var state = new TempFolder();
        await EnrolAsync(state, half, enrolled);
        List<Trial> trials = Trials(
            await ExamineAsync(state, Sitters.Select(who => Portrait($"{who.Id}-{examined}"))),
            half,
            examined == "smiling"
        );
        AssertGoals(trials);
        return trials;
    }

    private void Print(string group, List<Trial> trials)
    {
        string Count(Func<Trial, bool> among, Func<Trial, bool> holds) =>
            $"{trials.Where(among).Count(holds)}/{trials.Count(among)}";
        output.WriteLine(
            string.Join(
                ", ",
                $"{group}: {trials.DistinctBy(trial => trial.Who).Count()} people",
                $"named {Count(trial => trial.IsEnrolled, trial => trial.Found.Patient is not null)}",
                $"wrong {Count(_ => true, trial => trial.IsWrong)}",
                $"age off by {trials.Average(trial => trial.AgeError):F1}",
                $"sex {Count(_ => true, trial => trial.IsSexRight)}",
                $"smiles {Count(trial => trial.IsSmile, trial => trial.Found.Smiling == true)}",
                $"false smiles {Count(trial => !trial.IsSmile, trial => trial.Found.Smiling == true)}",
                $"eyes open {Count(_ => true, trial => trial.Found.Eyes == Opening.Open)}",
                $"mouth open in smiles {Count(trial => trial.IsSmile, trial => trial.Found.Mouth == Opening.Open)}",
                $"otherwise {Count(trial => !trial.IsSmile, trial => trial.Found.Mouth == Opening.Open)}"
            )
        );
    }

    private sealed record Sitter(string Id, int? Age, string Gender, string Ethnicity);

    private sealed record Trial(Sitter Who, bool IsEnrolled, bool IsSmile, ExaminationPayload Found)
    {
        public bool IsWrong => Found.Patient is not null && Found.Patient != Who.Id;

        public bool IsSexRight => Found.Sex is { } sex && Json.Name(sex) == Who.Gender;

        public double? AgeError => Who.Age is { } age ? Math.Abs(Found.Age!.Value - age) : null;
    }
}
