using EdgeVitals.Station.Board;
using EdgeVitals.Station.Escalation;

namespace EdgeVitals.Tests.Station.Escalation;

/// <summary>A board and its incidents on the test's clock, with pagers that take everything at once.</summary>
internal sealed class PagedBoard : IDisposable
{
    private int _second;

    /// <param name="steps">Each step's settings but its address.</param>
    public PagedBoard(params string[] steps)
        : this(steps, places: "[]") { }

    public PagedBoard(string[] steps, string places)
    {
        Station = new(
            $"places={places}",
            $"escalation=[{string.Join(',', steps.Select(step => $"{{{step}, url: 'http://127.0.0.1:1/'}}"))}]"
        );
        Tracker = Start();
    }

    public StoredBoard Station { get; }

    public IncidentTracker Tracker { get; private set; }

    /// <summary>The beds, as SENSOR/BED, whose readings come while time passes.</summary>
    public List<string> Heard { get; } = ["ward3-a/a"];

    public List<(int Second, EscalationMessage Message)> Sent { get; } = [];

    public IEnumerable<string> Outcomes =>
        Sent.Select(one =>
            $"{one.Second} step {one.Message.Step} {one.Message.Kind} {one.Message.Outcome ?? "raised"}"
        );

    public IEnumerable<string> Titles =>
        Sent.Select(one => $"{one.Second} step {one.Message.Step} {one.Message.Title}");

    public void Stand(string list, string bed = "a", string sensor = "ward3-a") =>
        Station.Take(SamplePayloads.Topic(bed, "alarms", sensor), list);

    public void Restart(Action<string>? meanwhile = null)
    {
        Station.Restart(meanwhile);
        Tracker = Start();
    }

    public void Pass(int seconds, bool isHeard = true)
    {
        for (int end = _second + seconds; _second < end; _second++, Station.Time.Advance(TimeSpan.FromSeconds(1)))
        {
            foreach (string[] names in isHeard ? Heard.Select(bed => bed.Split('/')) : [])
            {
                Station.Take(
                    SamplePayloads.Topic(names[1], "vitals", names[0]),
                    SamplePayloads.Vitals(70, Station.Now)
                );
            }

            Tracker.Review();
            IEnumerable<EscalationMessage> due = Station.Settings.Escalation.SelectMany((_, step) => Tracker.Due(step));
            foreach (EscalationMessage message in due.Where(Tracker.Begin))
            {
                Tracker.NoteDelivered(message);
                Sent.Add((_second, message));
            }
        }
    }

    public void Dispose() => Station.Dispose();

    private IncidentTracker Start()
    {
        Station.Board.NoteBroker(null);
        return new IncidentTracker(
            Station.Settings,
            Station.Board,
            new OtherStations(Station.Time),
            Station.Store,
            Station.Time
        );
    }
}
