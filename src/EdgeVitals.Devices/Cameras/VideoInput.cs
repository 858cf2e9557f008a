using System.Buffers;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Cameras;

/// <summary>Opens a recording, whatever holds it.</summary>
public static class VideoInput
{
    // Every video format has one of these bytes near its start; text has none. FFmpeg would draw a text file as a
    // video, or follow it as a playlist.
    private static readonly SearchValues<byte> Binary = SearchValues.Create([0, 1, 2, 3, 4, 5, 6, 7, 8]);

    /// <summary>Frames as fast as they can be read, as <see cref="RecordedVideo"/> gives them.</summary>
    /// <param name="path">A video file, a Y4M file or pipe, or "-" for Y4M on standard input.</param>
    /// <exception cref="InputException">
    /// Here or at the first read: the input is missing, empty, not a video, or past a limit.
    /// </exception>
    public static IFrameSource Open(string path, VideoDecoder decoder = VideoDecoder.Auto) =>
        Open(path, decoder, new FramePool());

    /// <summary>For a recording that is opened again and again, and should keep its buffers.</summary>
    internal static IFrameSource Open(string path, VideoDecoder decoder, FramePool pool)
    {
        IStoredFrames stored = OpenStored(path, new VideoOptions { Decoder = decoder }, pool);

        // Y4M cannot change its size, and a live camera is known by being Y4M of no known length.
        return stored is Y4mReader and ({ PixelAspect: 1 } or { Progress: null })
            ? stored
            : new RecordedVideo(stored, keepsFirstFormat: false);
    }

    internal static IStoredFrames OpenStored(string path, VideoOptions options, FramePool pool)
    {
        if (path == "-")
        {
            return new Y4mReader(Console.OpenStandardInput(), "standard input", options.FramesPerSecond);
        }

        if (Directory.Exists(path))
        {
            return new PictureFolder(path, options.FramesPerSecond, pool);
        }

        FileStream file = OpenFile(path);
        Span<byte> start = stackalloc byte[4096];
        if (file.CanSeek)
        {
            start = start[..RandomAccess.Read(file.SafeFileHandle, start, 0)];
        }

        if (!file.CanSeek || start.StartsWith("YUV4MPEG2"u8))
        {
            return new Y4mReader(file, path, options.FramesPerSecond) { Pool = pool };
        }

        using (file)
        {
            return start.IsEmpty ? throw new InputException($"{path} is empty")
                : !start.ContainsAny(Binary) ? throw new InputException($"{path} is not a video")
                : new VideoFile(path, file, start, options, pool);
        }
    }

    /// <summary>
    /// Whether the input can be read only once. It is not opened: that would wait for a pipe's writer, and closing
    /// would end it.
    /// </summary>
    public static bool IsPipe(string path)
    {
        // struct statx has 256 bytes, with the mode at byte 28.
        const int workingFolder = -100,
            wantType = 1,
            typeBits = 0xF000,
            pipe = 0x1000;
        Span<ushort> status = stackalloc ushort[128];
        return path == "-"
            || (Libc.Status(workingFolder, path, 0, wantType, status) == 0 && (status[14] & typeBits) == pipe);
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = problem switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                UnauthorizedAccessException => "permission denied",
                _ => problem.Message,
            };
            throw new InputException($"{path}: {cause}", problem);
        }
    }
}
