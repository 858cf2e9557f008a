using MQTTnet;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// Tells the broker of each message once it is safe, in the order that MQTT wants, and at a pace that keeps a backlog
/// at the broker.
/// </summary>
/// <remarks>
/// Mosquitto 2.0.11 answers each acknowledgement with a whole window of 20 more messages. Left alone, a day's backlog
/// is on the wire within a few rounds, and a new alarm waits behind all of it. So after every few acknowledgements this
/// waits until all that they released has been handled.
/// </remarks>
/// <param name="ping">Ends once all that the broker sent before has been read.</param>
internal sealed class Acknowledgements(Func<Task> ping, Func<bool> isClosed)
{
    private const int BetweenWaits = 25;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(1);

    private Task _latest = Task.CompletedTask;
    private long _read;
    private long _handled;
    private long _count;

    /// <summary>A message has come off the wire, into MQTTnet's own queue.</summary>
    public void NoteRead() => Interlocked.Increment(ref _read);

    public void NoteHandled() => Interlocked.Increment(ref _handled);

    /// <summary>
    /// One caller at a time. An acknowledgement that is lost with the link has the message sent again.
    /// </summary>
    public void Add(MqttApplicationMessageReceivedEventArgs received, Task safe)
    {
        received.AutoAcknowledge = false;
        _latest = SendAsync(received, _latest, safe, waitsAfter: ++_count % BetweenWaits == 0);
    }

    private async Task SendAsync(
        MqttApplicationMessageReceivedEventArgs received,
        Task previous,
        Task safe,
        bool waitsAfter
    )
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await safe;
        if (isClosed())
        {
            return;
        }

        await received.AcknowledgeAsync(CancellationToken.None);
        if (waitsAfter)
        {
            await ping();
            long released = Interlocked.Read(ref _read);
            while (Interlocked.Read(ref _handled) < released && !isClosed())
            {
                await Task.Delay(PollInterval);
            }
        }
    }
}
