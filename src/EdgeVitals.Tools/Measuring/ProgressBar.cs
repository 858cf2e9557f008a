using System.Diagnostics;

namespace EdgeVitals.Tools.Measuring;

/// <summary>One line on standard error that is redrawn in place. It draws nothing unless that is a terminal.</summary>
internal sealed class ProgressBar(TextWriter? terminal) : IDisposable
{
    private const int Width = 30;
    private const string EraseLine = "\r\e[K";
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private long _drawnAt;
    private bool _isShown;

    public ProgressBar()
        : this(Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? null : Console.Error)
    { }

    /// <param name="share">Null where the length is unknown.</param>
    /// <param name="seconds">Of the recording, not of the wait.</param>
    public void Show(double? share, double seconds)
    {
        if (terminal is null || (_isShown && Stopwatch.GetElapsedTime(_drawnAt) < Interval))
        {
            return;
        }

        string bar = share is { } done
            ? $"[{new string('#', (int)(Math.Clamp(done, 0, 1) * Width)), -Width}] {Math.Clamp(done, 0, 1), 4:0%}  "
            : "";
        terminal.Write($"{EraseLine}{bar}{seconds:0} s");
        _drawnAt = Stopwatch.GetTimestamp();
        _isShown = true;
    }

    /// <summary>Makes way for a line of results.</summary>
    public void Clear()
    {
        if (_isShown)
        {
            terminal!.Write(EraseLine);
            _isShown = false;
        }
    }

    public void Dispose() => Clear();
}
