using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings;

/// <summary>One row of a <see cref="SampleLog"/>; the channels that its kind lacks are zero.</summary>
public readonly record struct LoggedSample(double TimeSeconds, double Red, double Green, double Blue, double Infrared);

/// <summary>A colour trace (<c>t,r,g,b</c>) or an oximeter log (<c>t,red,ir</c>), read a row at a time.</summary>
public sealed class SampleLog : IDisposable
{
    /// <summary>
    /// Every second of a gap is given a reading, so one wrong time could otherwise produce years of them.
    /// </summary>
    public const double MaxGapSeconds = 3600;

    private const double MaxValue = 1e9;

    private readonly Table _table;
    private readonly TimeOptions _options;
    private readonly Column _time;
    private readonly Column[] _channels;

    /// <summary>Takes over <paramref name="lines"/> once it has returned.</summary>
    public SampleLog(TextLines lines)
        : this(lines, default) { }

    /// <inheritdoc cref="SampleLog(TextLines)"/>
    public SampleLog(TextLines lines, TimeOptions options)
    {
        _table = new Table(lines);
        _options = options;
        IsOximeter = _table[Quantity.Infrared] is not null && _table[Quantity.Green] is null;
        Column?[] channels = IsOximeter
            ? [_table[Quantity.Red], _table[Quantity.Infrared]]
            : [_table[Quantity.Red], _table[Quantity.Green], _table[Quantity.Blue]];
        if (channels.Contains(null))
        {
            throw _table.Problem(
                "not a video, a trace with the columns t,r,g,b, "
                    + $"or an oximeter log with the columns t,red,ir: {_table.Found}"
            );
        }

        _channels = [.. channels.OfType<Column>()];
        _time = OpenTimes().Column;
        CheckSteps();
    }

    public bool IsOximeter { get; }

    /// <summary>The time of the first sample on the file's own clock, once it has been read.</summary>
    public double StartSeconds { get; private set; }

    public double? Progress => _table.Progress;

    /// <summary>After the end: which rows were left out.</summary>
    public string? Warning => _table.Warning;

    /// <summary>The samples, with times that rise from 0. It can be enumerated once.</summary>
    public IEnumerable<LoggedSample> Samples()
    {
        TimeColumn times = OpenTimes();
        double[] values = new double[_channels.Length];
        double? previous = null;
        foreach (Row row in _table.Rows())
        {
            if (times.Read(row) is not { } time)
            {
                _table.Skip(row, _time);
                continue;
            }

            if (time < previous - 1 || time > previous + MaxGapSeconds)
            {
                throw _table.Problem(
                    time < previous
                        ? $"the time goes back at line {row.Line} ({Cells.Quote(row[_time])}); "
                            + "rows must be in the order of time"
                        : $"the time jumps ahead at line {row.Line} ({Cells.Quote(row[_time])}); "
                            + $"the longest gap allowed is {MaxGapSeconds} s"
                );
            }

            if (time <= previous)
            {
                _table.Skip(row, _time);
            }
            else if (ReadChannels(row, values))
            {
                StartSeconds = previous is null ? time : StartSeconds;
                previous = time;
                // Rounding hides the last bits of a large clock, so that the same rows give the same readings on any
                // clock.
                double elapsed = Math.Round(time - StartSeconds, 6);
                yield return IsOximeter
                    ? new(elapsed, values[0], 0, 0, values[1])
                    : new(elapsed, values[0], values[1], values[2], 0);
            }
        }

        if (previous is null)
        {
            throw _table.NoRows();
        }
    }

    public void Dispose() => _table.Dispose();

    private TimeColumn OpenTimes()
    {
        if (_table[Quantity.Time] is { } column)
        {
            return new TimeColumn(_table, column, _options, TimeColumn.LongestWaveformStepSeconds);
        }

        return _options.FramesPerSecond is not null
            ? TimeColumn.CountingRows(_table, _options with { Unit = TimeUnit.Frames })
            : throw _table.Problem(
                $"it needs a column of times called t, or --fps if it has a row for each frame: {_table.Found}"
            );
    }

    private bool ReadChannels(Row row, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (_table.Number(row, _channels[i]) is not { } value || Math.Abs(value) > MaxValue)
            {
                _table.Skip(row, _channels[i]);
                return false;
            }

            if (IsOximeter && Cells.CouldBeThousands(row[_channels[i]]))
            {
                throw _table.Problem(
                    $"{Cells.Quote(row[_channels[i]])} in line {row.Line} is not a raw count; "
                        + "save it without thousands separators"
                );
            }

            values[i] = value;
        }

        return true;
    }

    private void CheckSteps()
    {
        TimeColumn column = OpenTimes();
        double[] times = [.. _table.Head.Select(column.Read).OfType<double>()];
        double[] steps = [.. times.Zip(times.Skip(1), (a, b) => b - a).Order()];
        double step = steps.Length < 5 ? TimeColumn.LongestWaveformStepSeconds : steps[steps.Length / 2];
        if (step > TimeColumn.LongestWaveformStepSeconds)
        {
            throw _table.Problem(
                $"its rows are {step:0.###} s apart, too far for a pulse; "
                    + "if the times are milliseconds or frame numbers, "
                    + "call their column t_ms or frame, or give measure --time-unit"
            );
        }

        if (step <= 0)
        {
            throw _table.Problem(
                step < 0
                    ? "its times run backwards; put the oldest row first"
                    : "most rows repeat the time before; times need fractions of a second"
            );
        }
    }
}
