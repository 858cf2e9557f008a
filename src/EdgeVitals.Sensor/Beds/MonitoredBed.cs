using EdgeVitals.Core.Beds;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Publishing;

namespace EdgeVitals.Sensor.Beds;

/// <summary>
/// One bed in the daemon: who lies in it, whether it is paused, and what follows from each of its readings. Analysis
/// thread only.
/// </summary>
internal sealed class MonitoredBed
{
    private const string Key = "stay";

    private readonly Ward _ward;
    private readonly BedReporter _reporter;
    private readonly MinuteTrend _trend;
    private readonly PulseProfileStore _learnt;
    private readonly BedInfo _configured;
    private StoredStay _stay;
    private BedExit _bedExit = BedExit.Off;
    private int _pausedSecondsLeft;

    public MonitoredBed(
        Ward ward,
        BedReporter reporter,
        AlarmRecorder alarms,
        MinuteTrend trend,
        OximeterComparison? oximeter
    )
    {
        _ward = ward;
        _reporter = reporter;
        Alarms = alarms;
        _trend = trend;
        Oximeter = oximeter;
        _learnt = new PulseProfileStore(ward, reporter);
        _configured = reporter.ConfiguredInfo;
        _stay = reporter.Load<StoredStay>(Key) ?? new StoredStay();
        Store(_stay with { Id = _stay.Id ?? NewStayId() });
        ward.Remember(Id, (_stay.Memory ?? default) with { IsAdmitted = _stay.Patient is not null });

        // The wall clock may have stepped, so a pause goes on for no longer than was asked.
        if (reporter.Until(_stay.PausedUntil) is { Ticks: > 0 } left)
        {
            Pause((int)Math.Min(Math.Ceiling(left.TotalSeconds), _stay.PauseSeconds));
        }
    }

    public string Id => _reporter.Bed;

    public AlarmRecorder Alarms { get; }

    public OximeterComparison? Oximeter { get; }

    /// <summary>Changes with the patient.</summary>
    public string? Stay => _stay.Id;

    public bool IsPaused => _pausedSecondsLeft > 0;

    /// <summary>Any thread may read it.</summary>
    public ReadingPayload? Latest { get; private set; }

    /// <param name="tracked">
    /// False for a place of <c>beds: auto</c> that holds no face. Its alarms and pause run on, but it has no trend.
    /// </param>
    public ReadingPayload Observe(BedReading measured, DateTimeOffset time, bool tracked)
    {
        ReadingPayload reading = Latest = ReadingPayload.From(_reporter.Sensor, measured) with
        {
            Time = time,
            Oximeter = Oximeter?.Observe(measured),
            Simulated = _reporter.Simulated,
        };
        Alarms.Update(measured, time, _bedExit.IsOnAt(_reporter.TimeOfDay));
        SaveMemory();
        _learnt.Save();
        if (tracked)
        {
            _trend.Add(reading);
        }

        // Every bed's minute ends in the same second, so that they share one write.
        if (measured.Second % 60 == 0)
        {
            CloseMinute();
        }

        if (_pausedSecondsLeft > 0 && --_pausedSecondsLeft == 0)
        {
            Pause(0);
        }

        return reading;
    }

    /// <summary>A pause of no seconds resumes.</summary>
    public void Pause(int seconds)
    {
        if (seconds > 0)
        {
            _ward.Pause(Id);
        }
        else if (_stay.PausedUntil is not null)
        {
            _ward.Resume(Id);
        }

        _pausedSecondsLeft = seconds;
        Store(
            _stay with
            {
                PausedUntil = seconds > 0 ? _reporter.Now.AddSeconds(seconds) : null,
                PauseSeconds = seconds,
            }
        );
    }

    /// <summary>
    /// Admits a patient or, with null, discharges one. A pause ends, and nothing measured before counts for whoever
    /// comes next.
    /// </summary>
    public void ChangePatient(string? patient)
    {
        CloseMinute();
        Alarms.Clear(patient is null ? ClearReason.Discharge : ClearReason.Admit);
        if (patient is null)
        {
            _ward.Discharge(Id);
        }
        else
        {
            _ward.Admit(Id);
        }

        Forget();
        _stay = _stay with { Id = NewStayId(), Patient = patient, Limits = null, Memory = _ward.Memory(Id) };
        Pause(0);
    }

    /// <exception cref="Core.InputException">The limits that would result are not sound.</exception>
    public void SetLimits(CommandPayload command)
    {
        BedLimits usual = BedLimits.Of(_configured);
        BedLimits next = (command.Reset ? usual : _stay.Limits ?? usual).ChangedBy(command);
        Store(_stay with { Limits = next == usual ? null : next });
    }

    /// <summary>Drops all that was measured and learnt. A pause stays.</summary>
    public void Forget()
    {
        _ward.Reset(Id);
        _learnt.Save();
        Oximeter?.Reset();
    }

    public void CloseMinute() => _trend.Close(_stay.Patient);

    private static string NewStayId() => RandomName.Of(digits: 10);

    private void SaveMemory()
    {
        BedMemory memory = _ward.Memory(Id);
        if (memory != (_stay.Memory ?? default))
        {
            Store(_stay with { Memory = memory });
        }
    }

    /// <summary>Keeps the stay, puts its limits in force, and tells of it.</summary>
    private void Store(StoredStay stay)
    {
        _stay = stay;
        _reporter.Save(Key, stay);
        BedLimits limits = stay.Limits ?? BedLimits.Of(_configured);
        Alarms.SetLimits(limits);
        _bedExit = BedExit.Parse(limits.BedExit ?? _configured.BedExit);
        _reporter.Describe(
            _configured with
            {
                Profile = limits.Profile,
                Limits = limits.Limits,
                NoBreathingSeconds = limits.NoBreathingSeconds,
                AwayMinutes = limits.AwayMinutes ?? _configured.AwayMinutes,
                BedExit = _bedExit.Text,
                PatientLimits = stay.Limits is not null,
                Stay = stay.Id,
                Admitted = stay.Patient is not null,
                PausedUntil = IsPaused ? stay.PausedUntil : null,
            }
        );
    }

    /// <summary>Version 0.1.0 stored only the first three fields.</summary>
    /// <param name="Limits">Null while the bed's settings hold.</param>
    private sealed record StoredStay(
        string? Patient = null,
        DateTimeOffset? PausedUntil = null,
        int PauseSeconds = 0,
        BedMemory? Memory = null,
        string? Id = null,
        BedLimits? Limits = null
    ) : StoredValue;
}
