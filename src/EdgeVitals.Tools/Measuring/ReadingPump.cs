namespace EdgeVitals.Tools.Measuring;

internal static class ReadingPump
{
    /// <summary>Pushes each input into one of Core's monitors, and yields its readings as they come.</summary>
    public static IEnumerable<TReading> Through<TInput, TReading>(
        IEnumerable<TInput> inputs,
        Action<TInput, List<TReading>> push,
        Action<List<TReading>> finish
    )
    {
        var readings = new List<TReading>();
        using IEnumerator<TInput> input = inputs.GetEnumerator();
        for (bool more = true; more; readings.Clear())
        {
            more = input.MoveNext();
            if (more)
            {
                push(input.Current, readings);
            }
            else
            {
                finish(readings);
            }

            foreach (TReading reading in readings)
            {
                yield return reading;
            }
        }
    }
}
