using EdgeVitals.Benchmarks;

(string Name, Action<Report> Run)[] parts =
[
    ("frames", FrameBenchmark.Run),
    ("stages", StageBenchmark.Run),
    ("magnify", MagnifyBenchmark.Run),
    ("measure", RealFaceBenchmark.Run),
    ("length", LengthBenchmark.Run),
    ("box", BoxBenchmark.Run),
    ("daemon", DaemonBenchmark.Run),
    ("outline", OutlineBenchmark.Run),
    ("station", StationBenchmark.Run),
    ("paging", PagingBenchmark.Run),
    ("backlog", BacklogBenchmark.Run),
    ("faces", FaceBenchmark.Run),
];
if (args is [PipedCamera.Verb, string video, .. string[] options])
{
    return PipedCamera.Run(video, options);
}

if (args is ["kernels"])
{
    return KernelCheck.Run();
}

if (args.Except(parts.Select(part => part.Name)).Any())
{
    Console.Error.WriteLine(
        $"The parts are {string.Join(", ", parts.Select(part => part.Name))}, all by default; or kernels, alone."
    );
    return 2;
}

var report = new Report();
foreach ((string name, Action<Report> run) in parts.Where(part => args.Length == 0 || args.Contains(part.Name)))
{
    run(report);
}

return report.Close();
