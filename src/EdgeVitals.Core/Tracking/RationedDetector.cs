using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>
/// Keeps the account of a zone's detection, in runs of the quick model, so that a busy or cluttered room cannot starve
/// the measuring. It refuses nothing: a face that is being followed is always checked, and only the search for new ones
/// waits for credit.
/// </summary>
internal sealed class RationedDetector(IFaceDetector detector, double runsPerSecond) : IFaceDetector
{
    private const double SearchCost = 4;

    /// <summary>
    /// What a calm spell saves up covers a first look at a whole 1080p picture, or a visitor's arrival.
    /// </summary>
    private const double MostCredit = 80;

    /// <summary>Debt past this is forgiven, so that a search follows within seconds of any commotion.</summary>
    private const double MostDebt = 16;

    private double _credit = MostCredit,
        _lastSeconds;

    public bool HasCredit => _credit > 0;

    public void Earn(double nowSeconds)
    {
        _credit = Math.Clamp(_credit + ((nowSeconds - _lastSeconds) * runsPerSecond), -MostDebt, MostCredit);
        _lastSeconds = nowSeconds;
    }

    public int Detect(Frame frame, FaceView view, Span<Face> faces)
    {
        _credit -= view.Search ? SearchCost : 1;
        return detector.Detect(frame, view, faces);
    }
}
