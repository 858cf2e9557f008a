using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Poses;

public sealed class PoseFinderTests : IDisposable
{
    private static readonly Box Whole = new(0, 0, 320, 240);

    private readonly Scene _scene = Scenes.Apply(
        "quilt-falls",
        new Scene
        {
            Width = 320,
            Height = 240,
            FramesPerSecond = 1 / 60.0,
        }
    );
    private readonly Frame _uncovered;

    public PoseFinderTests()
    {
        using var camera = new SimulatedCamera(_scene);
        camera.Read(CancellationToken.None)!.Dispose();
        _uncovered = camera.Read(CancellationToken.None)!;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5f)]
    public void Finder_GivesJointsInTheFramesPixels_HoweverTheViewIsTurned(float angleRadians)
    {
        using var finder = new MoveNetFinder();
        var face = new Vector2((float)_scene.People[0].X * 320, (float)_scene.People[0].Y * 240);
        float faceWidth = (float)_scene.People[0].FaceWidthPixels;

        Skeleton body = Look(finder, Whole, angleRadians).People[0];

        Assert.InRange(body.Score, 0.4, 1);
        Assert.InRange(Vector2.Distance(body.Head.Place, face), 0, faceWidth / 2);
        Assert.InRange(Vector2.Distance(body.Ankles.Place, face + (Limbs.Lying.Ankles * faceWidth)), 0, faceWidth / 2);
    }

    [Fact]
    public void Finder_SeesNobodyOutsideTheZone()
    {
        using var finder = new MoveNetFinder();

        Assert.DoesNotContain(Look(finder, new Box(0, 0, 150, 240)).People.ToArray(), body => body.Score > 0.1);
    }

    [Fact]
    public void BackgroundFinder_FindsWhatTheFinderDoes()
    {
        using var direct = new MoveNetFinder();
        using var background = new BackgroundPoseFinder(new MoveNetFinder());

        Assert.Equal(Look(direct, Whole).People.ToArray(), Look(background, Whole).People.ToArray());
    }

    [Fact]
    public void Model_ThatIsMissing_IsNamed()
    {
        using var finder = new MoveNetFinder("no/pose.onnx");

        Assert.False(finder.IsAvailable);
        Assert.Equal("no/pose.onnx is missing", finder.Fault);
    }

    [Fact]
    public void Model_ThatIsDamaged_FindsNobodyAndSaysWhy()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("pose.onnx"), "not a model");
        using var finder = new MoveNetFinder(folder.PathOf("pose.onnx"));

        Assert.True(Look(finder, Whole).People.IsEmpty);
        Assert.False(finder.IsAvailable);
        Assert.Contains("pose.onnx cannot be used", finder.Fault, StringComparison.Ordinal);
    }

    public void Dispose() => _uncovered.Dispose();

    private PoseLook Look(IPoseFinder finder, Box zone, float angleRadians = 0)
    {
        var look = new PoseLook();
        look.Begin(new PoseView(new Vector2(180, 120), 280, angleRadians, zone));
        finder.Start(_uncovered, look);
        Assert.True(SpinWait.SpinUntil(() => look.IsDone, TimeSpan.FromMinutes(2)));
        return look;
    }
}
