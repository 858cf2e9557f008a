using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Beds;

/// <summary>How bright a zone is, so that a room too dark to see into is not reported as an empty one.</summary>
internal sealed class ZoneLight(Box zone)
{
    /// <summary>Of 255. The detector loses faces at about this level.</summary>
    private const double DarkLevel = 12;

    /// <summary>Under this there is little but the sensor's noise.</summary>
    private const double BlackLevel = 5;

    private const int Spots = 5,
        SpotSide = 16;

    private double _lastTime = double.NegativeInfinity;

    public double Level { get; private set; }

    public bool IsDark => Level < DarkLevel;

    public bool IsBlack => Level < BlackLevel;

    /// <summary>Why nobody is seen.</summary>
    public Vital Nobody => Vital.Silent(IsDark ? VitalStatus.LowLight : VitalStatus.NoSubject);

    public void Update(Frame frame)
    {
        if (frame.TimeSeconds - _lastTime < 0.5)
        {
            return;
        }

        _lastTime = frame.TimeSeconds;
        Level = 0;
        for (int spot = 0; spot < Spots * Spots; spot++)
        {
            double x = zone.X + (zone.Width * ((spot % Spots) + 0.5) / Spots),
                y = zone.Y + (zone.Height * ((spot / Spots) + 0.5) / Spots);
            Level += ColourGrid.Mean(frame, Box.Square(x, y, SpotSide)).Luma / (Spots * Spots);
        }
    }
}
