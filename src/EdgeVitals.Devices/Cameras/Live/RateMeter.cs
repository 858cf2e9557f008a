namespace EdgeVitals.Devices.Cameras;

/// <summary>The frame rate, from the times of the frames of the last whole window.</summary>
internal sealed class RateMeter
{
    private const double WindowSeconds = 2,
        GapSeconds = 1;

    private double _start,
        _last = double.NegativeInfinity,
        _rate;
    private int _count;
    private bool _isWhole;

    public void Add(double seconds)
    {
        if (seconds - _last > GapSeconds)
        {
            _start = seconds;
            _count = 0;
            _rate = 0;
            _isWhole = false;
        }
        else
        {
            _count++;
            _rate = _isWhole ? _rate : _count / (seconds - _start);
            if (seconds - _start >= WindowSeconds)
            {
                _rate = _count / (seconds - _start);
                _start = seconds;
                _count = 0;
                _isWhole = true;
            }
        }

        _last = seconds;
    }

    public bool IsSilent(double nowSeconds) => nowSeconds - Math.Max(_last, 0) > GapSeconds;

    public double FramesPerSecond(double nowSeconds) => IsSilent(nowSeconds) ? 0 : _rate;
}
