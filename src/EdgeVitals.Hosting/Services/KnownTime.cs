using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Hosting;

namespace EdgeVitals.Hosting.Services;

/// <summary>
/// The latest time that this box is known to have reached, kept over restarts. A board without a battery wakes up in
/// the past, where certificates are not valid yet and old pauses have not ended. Any thread may ask.
/// </summary>
internal sealed class KnownTime : BackgroundService
{
    public const string FileName = "last-time";

    /// <summary>No release is older.</summary>
    public static readonly DateTimeOffset Earliest = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>
    /// A clock that is out by less is an ordinary clock, and one that moves by less has not been set.
    /// </summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(30),
        LeastStep = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SaveInterval = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly Func<bool?> _isSynchronised;
    private readonly string? _path;
    private DateTimeOffset _known,
        _clock;
    private long _lookedAt;

    /// <param name="folder">Null remembers nothing.</param>
    public KnownTime(string? folder, TimeProvider time, Func<bool?>? isSynchronised = null)
    {
        _time = time;
        _isSynchronised = isSynchronised ?? IsSystemClockSynchronised;
        _path = folder is null ? null : Path.Combine(folder, FileName);
        _known = Read(_path);
        _clock = time.GetUtcNow();
        _lookedAt = time.GetTimestamp();
    }

    /// <summary>The clock's time or, while that is behind, the earliest that it can be.</summary>
    public DateTimeOffset Now => Look().Known;

    public bool IsClockBehind => Look() is var (known, clock) && known > clock;

    /// <summary>The true time may be any amount later than <see cref="Now"/>.</summary>
    public bool MayBeLater => IsClockBehind || _isSynchronised() == false;

    /// <summary>
    /// The kernel's own view, which every time service keeps up to date; null where it does not tell.
    /// </summary>
    public static bool? IsSystemClockSynchronised()
    {
        // A zeroed request changes nothing.
        const int unsynchronised = 5;
        return AdjustTime(new long[64]) is >= 0 and var state ? state != unsynchronised : null;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.Run(Save, CancellationToken.None)
            .WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            Save();
            await Task.Delay(SaveInterval, stoppingToken);
        }
    }

    private static DateTimeOffset Read(string? path)
    {
        try
        {
            string text =
                path is not null && new FileInfo(path) is { Exists: true, Length: < 100 } ? File.ReadAllText(path) : "";
            bool isTime = DateTimeOffset.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset stored
            );
            return isTime && stored > Earliest && stored.Year < 9000 ? stored : Earliest;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return Earliest;
        }
    }

    [DllImport("libc", EntryPoint = "adjtimex")]
    private static extern int AdjustTime([In, Out] long[] request);

    private (DateTimeOffset Known, DateTimeOffset Clock) Look()
    {
        lock (_lock)
        {
            DateTimeOffset clock = _time.GetUtcNow();
            long now = _time.GetTimestamp();
            TimeSpan passed = _time.GetElapsedTime(_lookedAt, now);
            _known += passed;

            // A clock that was set while we watched, or by a time service, outranks the memory: that may be of a wrong
            // date in the future.
            bool wasSet = (clock - _clock - passed).Duration() > LeastStep;
            if (clock > _known - Slack || (clock >= Earliest && (wasSet || _isSynchronised() == true)))
            {
                _known = clock;
            }

            _clock = clock;
            _lookedAt = now;
            return (_known, clock);
        }
    }

    private void Save()
    {
        try
        {
            if (_path is not null)
            {
                StateFiles.CreatePrivate(_path + ".new");
                File.WriteAllText(_path + ".new", $"{Now:u}\n");
                File.Move(_path + ".new", _path, overwrite: true);
            }
        }
        catch (Exception problem)
            when (problem is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The store beside it reports a failing disk, and an older time is still a true bound.
            // .NET reports a write past the limit on file sizes (EFBIG) as an argument out of range.
        }
    }
}
