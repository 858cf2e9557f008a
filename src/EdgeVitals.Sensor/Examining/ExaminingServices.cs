using EdgeVitals.Faces.Patients;
using EdgeVitals.Hosting.Services;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeVitals.Sensor.Examining;

internal static class ExaminingServices
{
    /// <summary>None of them loads a model, starts a thread or makes a file before a face is asked for.</summary>
    public static IServiceCollection AddExamining(this IServiceCollection services) =>
        services
            .AddSingleton<Gallery>()
            .AddSingleton<FaceWorker>()
            .AddSingleton<FaceCommandHandler>()
            .AddWorker<GalleryUpkeep>();
}
