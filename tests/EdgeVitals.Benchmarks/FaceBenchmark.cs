using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Models;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Benchmarks;

/// <summary>From a frame of 640x480 to an examination that is named among a full gallery, and filed.</summary>
internal static class FaceBenchmark
{
    private const int WarmUpRuns = 60,
        TimedRuns = 100;
    private const double GoalMilliseconds = 50;

    public static void Run(Report report)
    {
        Report.Heading($"An examination of one face among {Gallery.MaxPatients}, in CPU time");
        string models = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../app/faces"));
        if (FaceModels.WhyMissing(models) is { } cause)
        {
            Console.WriteLine($"  Skipped: {cause}");
            return;
        }

        using var footage = new Footage(Footage.Beds(1));
        using var reader = new FaceReader(models);
        using var baseline = new Baseline();
        BedView view = Track(footage);
        using Frame frame = footage.Read();
        DirectoryInfo state = Directory.CreateTempSubdirectory("edgevitals-bench-");
        try
        {
            Examiner examiner = WithFullGallery(state.FullName, reader.ReadTracked(frame, view)!.Look.Print!);
            double tracked = Milliseconds(() =>
                AssertNamed(examiner.OfPhotograph([reader.ReadTracked(frame, view)!], scale: 1))
            );
            double searched = Milliseconds(() =>
                AssertNamed(examiner.OfPhotograph(reader.ReadAll(frame, Zone.Whole), scale: 1))
            );
            double step = baseline.Milliseconds(1000);
            string goal = $"{tracked / step:F0} x baseline, goal {GoalMilliseconds} ms";
            report.Goal("A bed's face", $"{tracked:F1} ms", goal, tracked < GoalMilliseconds);
            Report.Figure("A photograph, searched at four turns first", $"{searched:F1} ms");
            Report.Figure("On the analysis thread: a copy of the frame", $"{Milliseconds(Copier(frame)):F3} ms");
        }
        finally
        {
            state.Delete(recursive: true);
        }
    }

    private static BedView Track(Footage footage)
    {
        using var detector = new BlazeFaceDetector();
        var ward = new Ward(new WardOptions(), detector);
        for (int i = 0; i < Footage.FramesPerSecond; i++)
        {
            using Frame frame = footage.Read();
            ward.Push(frame, []);
        }

        return ward.Describe(BedPlan.DefaultId)!;
    }

    private static Examiner WithFullGallery(string stateDir, FacePrint patient)
    {
        var gallery = new Gallery(new Settings { StateDir = stateDir }, TimeProvider.System);
        var random = new Random(1);
        gallery.Enrol("patient", [patient]);
        for (int i = 1; i < Gallery.MaxPatients; i++)
        {
            gallery.Enrol(
                $"{i}",
                [new FacePrint([.. Enumerable.Range(0, FacePrint.Length).Select(_ => random.NextSingle())])]
            );
        }

        return new Examiner(gallery, TimeProvider.System);
    }

    private static Action Copier(Frame frame)
    {
        byte[] copy = new byte[frame.Bytes.Length];
        return () => frame.Bytes.CopyTo(copy);
    }

    private static void AssertNamed(List<ExaminationPayload> examinations) =>
        Assert.Equal("patient", Assert.Single(examinations).Patient);

    private static double Milliseconds(Action work)
    {
        double start = 0;
        for (int run = 0; run < WarmUpRuns + TimedRuns; run++)
        {
            start = run == WarmUpRuns ? ThreadCpuClock.Seconds : start;
            work();
        }

        return (ThreadCpuClock.Seconds - start) * 1000 / TimedRuns;
    }
}
