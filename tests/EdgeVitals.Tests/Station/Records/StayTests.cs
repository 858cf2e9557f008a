using EdgeVitals.Station.Records;

namespace EdgeVitals.Tests.Station.Records;

public class StayTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(-1, false)]
    public void Entry_StoredToTheMillisecond_BelongsToTheStayThatBeganWithinIt(int milliseconds, bool belongs)
    {
        var whole = new DateTimeOffset(2026, 3, 1, 9, 30, 0, TimeSpan.Zero);
        var stay = new Stay("a1", whole.AddMicroseconds(400));

        Assert.Equal(belongs, stay.Holds(new LogEntry(whole.AddMilliseconds(milliseconds), "admit")));
    }
}
