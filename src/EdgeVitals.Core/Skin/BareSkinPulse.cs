using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Skin;

/// <summary>
/// The pulse of a profile, a neck or an arm. A place is chosen on one window, and believed only if later ones give the
/// same rate.
/// </summary>
internal sealed class BareSkinPulse(MotionField field, string method)
{
    /// <summary>
    /// A place gets this many seconds to give its first numbers, and is then left alone for the second.
    /// </summary>
    private const int TrialSeconds = 14,
        ShunSeconds = 40;

    /// <summary>
    /// This many numbers in a row, within this of the proposed rate or of half of it, confirm a place.
    /// </summary>
    private const int ConfirmingNumbers = 2;
    private const double SameBpm = 9;

    /// <summary>
    /// A confirmed place that has been silent for this long gives way to a proposal elsewhere, and stays until there is
    /// one.
    /// </summary>
    private const int SilentSeconds = 75;

    /// <summary>
    /// After this many searches in a row that confirmed nothing, the next waits this long. An empty bed then costs
    /// little.
    /// </summary>
    private const int EagerSearches = 4,
        RestSeconds = 20;

    /// <summary>A breath moves the skin, which then swings at its rate and twice that.</summary>
    private const double BreathingShare = 0.04;

    private readonly PatchTracker _tracker = new();
    private SkinSearch? _search;
    private (PulseMonitor Monitor, SkinSampler Sampler)? _judge;
    private SkinProposal? _proposal;
    private BlockSet _shunned;
    private double _shunnedAt,
        _nextSearch;
    private int _silentSeconds,
        _agreeing,
        _searches;
    private bool _isSearching,
        _isSampling,
        _isConfirmed;

    public Box? Patch { get; private set; }

    /// <summary>
    /// Whether the patch has the tint of skin in visible light, so that its pulse must have had the colour of blood.
    /// </summary>
    public bool IsInColour { get; private set; }

    public int SecondsWithNumbers { get; private set; }

    public void Push(Frame frame, bool isMotionStep)
    {
        if (_isSearching && isMotionStep && !_search!.IsFull)
        {
            _search.Add();
        }

        if (_proposal is not { } proposal || Patch is not { } box || (!_isSampling && !Start(frame, proposal, box)))
        {
            return;
        }

        _tracker.Follow(frame);
        Box middle = Middle(box);
        if (
            _tracker.Match < 0.9
            || double.Hypot(_tracker.Box.X - middle.X, _tracker.Box.Y - middle.Y) > 0.05 * middle.Width
        )
        {
            _tracker.Anchor(frame, middle);
        }

        _judge!.Value.Sampler.Sample(frame, box, _tracker.Motion);
    }

    /// <summary>Call once a second. Null while no skin is known.</summary>
    /// <param name="allowed">Where the patient's skin can be; empty if none is wanted.</param>
    public Vital? Read(BlockSet allowed, double breathingBpm)
    {
        BlockSet blocks = Patch is { } box ? field.Grid.Under(box.Grown(-1)) : default;
        if (Patch is not null && (blocks.ShareIn(allowed) < 0.5 || blocks.ShareIn(field.MovedWithin(1)) > 0.3))
        {
            Drop();
            _searches = 0;
        }

        Vital? pulse = _isSampling ? Judge(breathingBpm) : null;
        if (Patch is not null && !_isConfirmed && _silentSeconds > TrialSeconds)
        {
            Shun(blocks);
        }

        Search(allowed, breathingBpm);
        return pulse;
    }

    public BedView Describe(BedView view) => _judge?.Monitor.Describe(view) ?? view;

    private static Box Middle(Box box) => Box.Square(box.CentreX, box.CentreY, Math.Max(box.Width, box.Height));

    private Vital? Judge(double breathingBpm)
    {
        Vital pulse = _judge!.Value.Monitor.Read();
        double bpm = pulse.Bpm ?? double.NaN,
            proposed = _proposal!.Value.Bpm;
        if (Math.Min(Math.Abs(bpm - breathingBpm), Math.Abs(bpm - (2 * breathingBpm))) < BreathingShare * bpm)
        {
            pulse = Vital.Silent(VitalStatus.Motion);
        }

        bool agrees =
            pulse.Bpm is not null && Math.Min(Math.Abs(bpm - proposed), Math.Abs((2 * bpm) - proposed)) < SameBpm;
        _agreeing = agrees ? _agreeing + 1 : 0;
        _isConfirmed |= _agreeing >= ConfirmingNumbers;
        if (_isConfirmed && pulse.Bpm is not null)
        {
            SecondsWithNumbers++;
            _silentSeconds = _searches = 0;
        }
        else
        {
            _silentSeconds++;
        }

        return _isConfirmed ? pulse : null;
    }

    private void Search(BlockSet allowed, double breathingBpm)
    {
        _shunned = field.Now - _shunnedAt > ShunSeconds ? default : _shunned;
        bool wasSearching = _isSearching,
            isWanted = !_isConfirmed || _silentSeconds > SilentSeconds;
        _isSearching = isWanted && !allowed.IsEmpty && field.Now >= _nextSearch;
        _searches = allowed.IsEmpty || !field.Moving.IsEmpty ? 0 : _searches;
        if (!_isSearching)
        {
            return;
        }

        _search ??= new SkinSearch(field);
        if (!wasSearching || (_search.IsFull && Patch is not null && !_isConfirmed))
        {
            _search.Clear();
        }
        else if (_search.IsFull)
        {
            _nextSearch = field.Now + (++_searches >= EagerSearches ? RestSeconds : 0);
            if (_search.Propose(allowed - _shunned, breathingBpm) is { Patches: not 0 } proposal)
            {
                Drop();
                _proposal = proposal;
                Patch = proposal.Bounds;
            }
        }
    }

    /// <returns>False if the place is plainly no skin.</returns>
    private bool Start(Frame frame, SkinProposal proposal, Box box)
    {
        Rgb colour = ColourGrid.Mean(frame, box);
        if (Math.Max(colour.G, colour.B) > 1.3f * colour.R)
        {
            Shun(field.Grid.Under(box.Grown(-1)));
            return false;
        }

        if (_judge is null)
        {
            var created = new PulseMonitor(Site.Face, SkinSampler.GridSide, method);
            _judge = (created, new SkinSampler(created, FaceRegion.Face));
        }

        (PulseMonitor monitor, SkinSampler sampler) = _judge.Value;
        Box middle = Middle(box);
        sampler.Start(frame, new Face(middle.CentreX, middle.CentreY, middle.Width, 0, 1));
        for (int cell = 0; cell < monitor.Window.CellCount; cell++)
        {
            (int row, int column) = Math.DivRem(cell, SkinSampler.GridSide);
            double x = box.X + ((column + 0.5) * box.Width / SkinSampler.GridSide),
                y = box.Y + ((row + 0.5) * box.Height / SkinSampler.GridSide);
            monitor.Window.Coverage[cell] = proposal.Contains(x, y) ? 1 : 1e-4f;
        }

        _tracker.Anchor(frame, middle);
        IsInColour = colour.R > 1.1f * colour.G;
        _isSampling = true;
        return true;
    }

    private void Shun(BlockSet blocks)
    {
        _shunnedAt = _shunned.IsEmpty ? field.Now : _shunnedAt;
        _shunned |= blocks;
        Drop();
    }

    private void Drop()
    {
        _proposal = null;
        Patch = null;
        _isSampling = _isConfirmed = false;
        _silentSeconds = _agreeing = SecondsWithNumbers = 0;
    }
}
