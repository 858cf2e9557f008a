using System.Collections.Concurrent;
using EdgeVitals.Sensor.Outbox;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Tests.Rig;

/// <summary>Keeps what is logged, as "Level: message" lines.</summary>
internal sealed class ListLog : ILoggerProvider, ILogger<DurableOutbox>
{
    public ConcurrentQueue<string> Lines { get; } = [];

    public int Count(string part) => Lines.Count(line => line.Contains(part, StringComparison.Ordinal));

    public Task UntilAsync(string part) => Wait.UntilAsync(() => Count(part) > 0, () => $"\"{part}\" in:\n{this}");

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Lines.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}");

    public override string ToString() => string.Join('\n', Lines);

    public void Dispose() { }
}
