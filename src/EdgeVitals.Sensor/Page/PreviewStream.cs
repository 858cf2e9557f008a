using System.Diagnostics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification.Video;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Sensor.Analysis;
using Microsoft.AspNetCore.Http;
using StbImageWriteSharp;

namespace EdgeVitals.Sensor.Page;

/// <summary>
/// One viewer's Motion JPEG. All its work is done off the analysis thread, and a viewer that is slow just gets fewer
/// frames.
/// </summary>
/// <param name="alpha">How much blood flow is magnified; 0 for the plain picture.</param>
/// <param name="landmarks">Null to draw none.</param>
internal sealed class PreviewStream(LiveViewProvider liveView, int alpha, LandmarkOverlay? landmarks)
{
    private const int MaxSide = 1024,
        Quality = 80;

    /// <summary>With the wait for a frame, about ten a second: enough to show a pulse.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(80);

    private VideoMagnifier? _magnifier;
    private FrameFormat _format;
    private byte[] _rgb = [];

    public async Task SendAsync(HttpResponse response, CancellationToken gone)
    {
        response.ContentType = "multipart/x-mixed-replace; boundary=frame";
        await response.WriteAsync("--frame\r\n", gone);
        using var jpeg = new MemoryStream();
        for (Frame? frame = null; ; )
        {
            frame = await liveView.NextPictureAsync(frame, gone);
            long began = Stopwatch.GetTimestamp();
            FaceMesh[] faces = landmarks is null ? [] : await landmarks.FindAsync(frame);
            Encode(alpha > 0 ? Magnify(frame) : frame, faces, jpeg);
            TimeSpan work = Stopwatch.GetElapsedTime(began);
            await response.WriteAsync($"Content-Type: image/jpeg\r\nContent-Length: {jpeg.Length}\r\n\r\n", gone);
            await response.Body.WriteAsync(jpeg.GetBuffer().AsMemory(0, (int)jpeg.Length), gone);
            await response.WriteAsync("\r\n--frame\r\n", gone);

            // Resting at least as long as it worked keeps a viewer under half a core on a slow box.
            await Task.Delay(work > Interval - work ? work : Interval - work, gone);
        }
    }

    private static byte ToByte(float level) => (byte)Math.Clamp(level + 0.5f, 0, 255);

    private Frame Magnify(Frame frame)
    {
        if (_magnifier is null || _format != frame.Format)
        {
            _magnifier = VideoMagnifier.Create(
                MagnifyOptions.For(MagnifyVariant.GdownIirFast) with
                {
                    Alpha = alpha,
                },
                _format = frame.Format
            );
        }

        _magnifier.Observe(frame);
        _magnifier.Render(frame, frame);
        return frame;
    }

    private void Encode(Frame frame, FaceMesh[] faces, MemoryStream jpeg)
    {
        FrameFormat format = frame.Format;
        int step = (Math.Max(format.Width, format.Height) + MaxSide - 1) / MaxSide,
            at = 0;
        (int width, int height) = (Math.Max(1, format.Width / step), Math.Max(1, format.Height / step));
        Array.Resize(ref _rgb, width * height * 3);
        for (int y = 0; y < height * step && y < format.Height; y += step)
        {
            Span<byte> first = frame.Plane(0).Row(y),
                second = first,
                third = first;
            if (format.PlaneCount > 1)
            {
                second = frame.Plane(1).Row(y >> format.ChromaShiftY);
                third = frame.Plane(2).Row(y >> format.ChromaShiftY);
            }

            for (int x = 0, shift = format.ChromaShiftX; x < width * step && x < format.Width; x += step)
            {
                Rgb colour = format.ToRgb(first[x], second[x >> shift], third[x >> shift]);
                _rgb[at++] = ToByte(colour.R);
                _rgb[at++] = ToByte(colour.G);
                _rgb[at++] = ToByte(colour.B);
            }
        }

        foreach (FaceMesh face in faces)
        {
            LandmarkOverlay.Draw(face, _rgb, width, step);
        }

        jpeg.SetLength(0);
        new ImageWriter().WriteJpg(_rgb, width, height, ColorComponents.RedGreenBlue, jpeg, Quality);
    }
}
