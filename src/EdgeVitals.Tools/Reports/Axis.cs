namespace EdgeVitals.Tools.Reports;

/// <summary>A range with round ticks.</summary>
internal readonly record struct Axis(double Low, double High, double Step)
{
    public IEnumerable<double> Ticks
    {
        get
        {
            double low = Low;
            double step = Step;
            return Enumerable
                .Range(0, (int)Math.Round((High - Low) / Step) + 1)
                .Select(i => Math.Round(low + (i * step), 9) + 0.0);
        }
    }

    /// <param name="leastSpan">Keeps a steady value from being blown up into a dramatic one.</param>
    public static Axis Around(IEnumerable<double> values, int ticks, double leastSpan)
    {
        double[] all = [.. values.DefaultIfEmpty(leastSpan / 2)];
        double room = Math.Max(0, leastSpan - (all.Max() - all.Min())) / 2,
            low = all.Min() - room,
            high = all.Max() + room;
        low = all.Min() >= 0 ? Math.Max(0, low) : low;
        double rough = (high - low) / ticks,
            power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step =
            power
            * (rough / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        return new Axis(Math.Floor(low / step) * step, Math.Ceiling(high / step) * step, step);
    }

    public double Share(double value) => (value - Low) / (High - Low);
}
