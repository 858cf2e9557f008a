using System.Numerics;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Examining;

namespace EdgeVitals.Sensor.Page;

/// <summary>
/// Draws the tracked faces' landmarks into one viewer's pictures. They are fitted to each picture, so they never lag.
/// </summary>
internal sealed class LandmarkOverlay(LiveViewProvider liveView, FaceWorker worker)
{
    /// <summary>From this width on, a face has room for dots of two pixels.</summary>
    private const int LargeFacePixels = 160;

    private Task<WardSnapshot> _nextSecond = liveView.NextSecondAsync();
    private BedView[] _tracked = [];

    /// <summary>Paints a picture that has 3 bytes a pixel and is so many times smaller than the frame.</summary>
    public static void Draw(FaceMesh face, Span<byte> rgb, int width, int step)
    {
        int dot = face.WidthPixels / step < LargeFacePixels ? 1 : 2,
            height = rgb.Length / 3 / width;
        foreach (Vector2 point in face.Points)
        {
            for (int i = 0; i < dot * dot; i++)
            {
                int x = (int)(point.X / step) + (i % dot),
                    y = (int)(point.Y / step) + (i / dot);
                if (x >= 0 && x < width && y >= 0 && y < height)
                {
                    ((ReadOnlySpan<byte>)[64, 255, 224]).CopyTo(rgb[(3 * ((y * width) + x))..]);
                }
            }
        }
    }

    /// <summary>None if the models are missing, which the log has said at the start.</summary>
    public async Task<FaceMesh[]> FindAsync(Frame frame)
    {
        if (_nextSecond.IsCompleted)
        {
            _tracked = [.. (await _nextSecond).Beds.Select(bed => bed.View).Where(view => view.Face is not null)];
            _nextSecond = liveView.NextSecondAsync();
        }

        try
        {
            return await worker.ReadAsync(reader =>
                _tracked.Select(view => reader.MeshOfTracked(frame, view)).OfType<FaceMesh>().ToArray()
            );
        }
        catch (InputException)
        {
            return [];
        }
    }
}
