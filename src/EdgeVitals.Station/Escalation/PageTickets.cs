using System.Security.Cryptography;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

/// <summary>What one page's action may answer.</summary>
/// <param name="Alarms">
/// The events that sounded when it was sent: one, or a camera's for each bed. None for a fault.
/// </param>
internal sealed record Ticket(string TroubleKey, IReadOnlyList<AlarmEvent> Alarms, int Step, long IssuedAt);

/// <summary>
/// The secrets in the addresses of pages' actions. Each answers one page, once. They are kept in memory only, so a
/// restart ends them. Any thread may call it.
/// </summary>
internal sealed class PageTickets(WebSettings web, WardBoard board, TimeProvider time)
{
    public static readonly TimeSpan Life = TimeSpan.FromMinutes(10);

    private const int SecretDigits = 32;
    private const int MaxTickets = 10_000;

    private readonly Lock _lock = new();
    private readonly OrderedDictionary<string, Ticket> _tickets = [];

    /// <summary>Null if the message needs no answer, or the settings give no address.</summary>
    public PageAction? ActionFor(EscalationMessage message)
    {
        if (web.Url is null || message.Trouble is not { } trouble)
        {
            return null;
        }

        IEnumerable<AlarmEvent> others =
            from bed in trouble.Beds
            where bed != trouble.Bed
            from alarm in board.Find(trouble.Sensor!, bed)?.Alarms ?? []
            where alarm.Alarm == trouble.Event?.Alarm
            select alarm;
        string secret = RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true);
        Return(
            secret,
            new Ticket(trouble.Key, trouble.Event is { } own ? [own, .. others] : [], message.Step, time.GetTimestamp())
        );
        return new PageAction(
            trouble.Event is null ? "I am on it" : "Acknowledge",
            new Uri($"{web.Url.AbsoluteUri.TrimEnd('/')}{WebAccess.TicketPath}/{secret}"),
            time.GetUtcNow() + Life
        );
    }

    /// <summary>Uses a ticket up. Null if it is unknown, used or too old.</summary>
    public Ticket? Take(string secret)
    {
        lock (_lock)
        {
            return _tickets.Remove(secret, out Ticket? ticket) && IsValid(ticket) ? ticket : null;
        }
    }

    /// <summary>Makes a ticket usable, or usable again after it has answered nothing.</summary>
    public void Return(string secret, Ticket ticket)
    {
        lock (_lock)
        {
            _tickets[secret] = ticket;
            while (_tickets.Count > MaxTickets || (_tickets.Count > 0 && !IsValid(_tickets.GetAt(0).Value)))
            {
                _tickets.RemoveAt(0);
            }
        }
    }

    private bool IsValid(Ticket ticket) => time.GetElapsedTime(ticket.IssuedAt) < Life;
}
