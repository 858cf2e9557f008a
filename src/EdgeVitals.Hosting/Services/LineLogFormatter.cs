using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace EdgeVitals.Hosting.Services;

/// <summary>
/// Logs one line an entry to standard error: with a syslog priority for the journal, or else with the time and level.
/// </summary>
internal sealed class LineLogFormatter() : ConsoleFormatter(nameof(LineLogFormatter))
{
    /// <summary>A terminal that systemd started inherits the variable too, but is not redirected.</summary>
    public static bool ToJournal { get; } =
        Environment.GetEnvironmentVariable("JOURNAL_STREAM") is { Length: > 0 } && Console.IsErrorRedirected;

    public static void AddTo(ILoggingBuilder logging, LogLevel level) =>
        logging
            .SetMinimumLevel(level)
            .AddFilter("Microsoft", level > LogLevel.Warning ? level : LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsoleFormatter<LineLogFormatter, ConsoleFormatterOptions>()
            .AddConsole(console =>
            {
                // A journal that stops reading must not stop the analysis loop.
                console.FormatterName = nameof(LineLogFormatter);
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            });

    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter
    )
    {
        (int priority, string word) = logEntry.LogLevel switch
        {
            LogLevel.Critical => (2, "fatal"),
            LogLevel.Error => (3, "error"),
            LogLevel.Warning => (4, "warning"),
            LogLevel.Information => (6, "info"),
            _ => (7, "debug"),
        };
        string text = $"{logEntry.Formatter(logEntry.State, logEntry.Exception)} {logEntry.Exception}"
            .TrimEnd()
            .ReplaceLineEndings(" ");
        textWriter.WriteLine(ToJournal ? $"<{priority}>{text}" : $"{DateTime.Now:HH:mm:ss} {word}: {text}");
    }
}
