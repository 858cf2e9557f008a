using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// One run of a board's camera program, at one exposure. It has two outputs, standard output and a pipe: pictures on
/// one, their times on the other.
/// </summary>
internal abstract class CsiProgram : IFrameSource
{
    private readonly FramePool _pool = new();
    private readonly LastWords _words;
    private readonly FrameFormat _format;

    /// <param name="input">All of its standard input.</param>
    protected CsiProgram(
        string program,
        Func<string, IEnumerable<string>> argumentsForPipe,
        FrameFormat format,
        string input = ""
    )
    {
        _words = new LastWords(Path.GetFileName(program));
        _format = format;
        try
        {
            Child = new ChildProcess(program, argumentsForPipe(Pipe.Path), _words.Add, Pipe.LetGo, input);
        }
        catch
        {
            Pipe.Dispose();
            throw;
        }
    }

    /// <summary>Where automatic exposure stands, or where to start from if the program does not tell.</summary>
    public abstract FixedExposure? Exposure { get; }

    /// <summary>What a lock would leave adapting, or fix before it has settled; null if nothing.</summary>
    public string? Unlockable { get; protected init; }

    protected Fifo Pipe { get; } = new();

    protected ChildProcess Child { get; }

    public Frame? Read(CancellationToken cancellation)
    {
        using CancellationTokenRegistration kill = Child.KillOn(cancellation);
        Frame frame = _pool.Rent(_format);
        if (!TryRead(frame))
        {
            throw new IOException(_words.Describe(Child));
        }

        Pipe.LetGo();
        return frame;
    }

    public void Dispose()
    {
        // Asked first: a Jetson's camera service can stay stuck after a client that was killed.
        Child.Interrupt();
        Pipe.Dispose();
        Child.Output.Dispose();
        _ = Child.WaitForExit();
        Child.Dispose();
    }

    protected static bool TryFill(Frame frame, Stream pictures) =>
        pictures.ReadAtLeast(frame.Bytes, frame.Bytes.Length, throwOnEndOfStream: false) == frame.Bytes.Length;

    /// <summary>Fills in the picture and its time. False when the program's output has ended.</summary>
    protected abstract bool TryRead(Frame frame);
}
