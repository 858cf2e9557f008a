using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Commands;

/// <param name="Reply">Called once with the answer, on any thread. It must not wait.</param>
internal sealed record BedCommand(string Bed, CommandPayload Payload, Action<ReplyPayload> Reply)
{
    /// <summary>
    /// Called in place of <see cref="Reply"/> with an examination. Without it, the sender learns only the rates.
    /// </summary>
    public Action<ExaminationPayload>? Examined { get; init; }

    public static bool IsAboutFaces(CommandName name) =>
        name is CommandName.Enrol or CommandName.Forget or CommandName.Examine;
}

/// <summary>Carries commands from any thread to the analysis loop, which alone may touch the beds.</summary>
internal sealed class CommandInbox
{
    private readonly Channel<BedCommand> _waiting = Channel.CreateBounded<BedCommand>(64);

    public void Submit(BedCommand command)
    {
        if (!_waiting.Writer.TryWrite(command))
        {
            command.Reply(ReplyPayload.Refusal(command.Payload.Id, "too many commands are waiting: try again"));
        }
    }

    public bool TryTake([NotNullWhen(true)] out BedCommand? command) => _waiting.Reader.TryRead(out command);
}
