using System.Security.Cryptography;
using System.Text;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Commands;

/// <summary>A command that was carried out or refused.</summary>
/// <param name="Fingerprint">A digest, because the command itself may name a patient who has since left.</param>
internal sealed record PastCommand(string Fingerprint, ReplyPayload Reply);

/// <summary>The latest commands with their answers, so that one that arrives twice acts once.</summary>
internal sealed class CommandHistory(IEnumerable<PastCommand> stored)
{
    public const int Length = 100;
    public const string IdIsTaken = "that id was used for another command";

    private readonly Queue<PastCommand> _past = new(stored);

    public IReadOnlyCollection<PastCommand> All => _past;

    /// <summary>Null if the id is new.</summary>
    public ReplyPayload? Recall(CommandPayload command) =>
        _past.FirstOrDefault(past => past.Reply.Id == command.Id) switch
        {
            null => null,
            { } past when past.Fingerprint == Fingerprint(command) => past.Reply with { Repeat = true },
            _ => ReplyPayload.Refusal(command.Id, IdIsTaken),
        };

    public void Add(CommandPayload command, ReplyPayload reply)
    {
        _past.Enqueue(new PastCommand(Fingerprint(command), reply));
        while (_past.Count > Length)
        {
            _past.Dequeue();
        }
    }

    /// <summary>
    /// Two bytes tell a slip from a repeat, and are too few to find a patient's number by trying them all.
    /// </summary>
    private static string Fingerprint(CommandPayload command)
    {
        string added = $"{command.Event}{command.Profile}{command.Limits}{command.NoBreathingSeconds}";
        added += command.AwayMinutes is { } minutes ? $"|away {minutes}" : "";
        added += command.BedExit is { } hours ? $"|exit {hours}" : "";
        string text = $"{command}|{command.Seconds}|{command.Patient}|{command.Reset}{added}";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 2);
    }
}
