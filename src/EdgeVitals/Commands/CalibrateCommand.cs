using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Commands;

namespace EdgeVitals.Commands;

[CliCommand(80)]
internal sealed class CalibrateCommand : Command
{
    private const int ProgressEverySeconds = 5;

    private readonly Option<int> _seconds = new("--seconds")
    {
        Description = "How long to compare.",
        DefaultValueFactory = _ => CommandParser.CalibrationSeconds,
    };
    private readonly Option<bool> _reset = new("--reset")
    {
        Description = "Forget what the bed has learnt, and do nothing else.",
    };
    private readonly Option<string> _bed = new("--bed")
    {
        Description = "The bed; by default the oximeter's.",
        HelpName = "ID",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON." };
    private readonly SettingsOptions _settings;

    public CalibrateCommand()
        : base(
            "calibrate",
            "Compare the camera with the finger oximeter, and let it learn. Exit status 1 means that it failed."
        )
    {
        Array.ForEach<Option>([_seconds, _reset, _bed, _json], Options.Add);
        _settings = new SettingsOptions(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void ShowProgress(ReadingPayload reading, int done, int seconds)
    {
        if (done % ProgressEverySeconds == 0 && done <= seconds && reading.Oximeter is { } clip)
        {
            string advice =
                clip.Bpm is null ? $"oximeter: {CalibrationVerdict.Advice(clip.Status)}"
                : reading.Pulse.Bpm is null ? $"camera: {CalibrationVerdict.Advice(reading.Pulse.Status)}"
                : "";
            Console.Error.WriteLine(
                $"{done, 4}/{seconds} s  camera {Show(reading.Pulse.Bpm), 5}  "
                    + $"oximeter {Show(clip.Bpm), 5}  {advice}".TrimEnd()
            );
        }
    }

    private static string Show(double? bpm) => bpm is null ? "--" : $"{bpm:0.0}";

    private static string Describe(string bed, CalibrationResult? result) =>
        result switch
        {
            null => $"{bed}: what was learnt is forgotten",
            { LoaLow: null } => $"FAIL: {result.Reason}",
            _ => $"{(result.Passed ? "PASS" : "FAIL")}: {result.Reason}\n"
                + $"Bias {result.Bias:0.0} bpm, limits of agreement {result.LoaLow:0.0} to {result.LoaHigh:0.0}, "
                + $"coverage {result.Coverage * 100:0}%.\n"
                + (
                    result.Adopted
                        ? "The camera has learnt this bed's pulse, and keeps that when the clip comes off."
                        : "Nothing new was learnt."
                ),
        };

    private async Task<int> RunAsync(ParseResult parsed)
    {
        Settings settings = _settings.LoadForBox(parsed, needsCamera: false);
        int seconds = parsed.GetValue(_seconds);
        bool reset = parsed.GetValue(_reset);
        string bed = settings.Beds.Choose(parsed.GetValue(_bed) ?? settings.OximeterBed);
        if (seconds is < CommandParser.MinCalibrationSeconds or > CommandParser.MaxCalibrationSeconds)
        {
            throw new InputException(
                $"--seconds must be from {CommandParser.MinCalibrationSeconds} to {CommandParser.MaxCalibrationSeconds}"
            );
        }

        if (!reset && settings.OximeterBed != bed)
        {
            throw new InputException($"bed {bed} has no oximeter: set oximeter.bus and oximeter.bed");
        }

        // The daemon that holds the camera does the work, so that the patient stays monitored. If none runs, one is
        // started for the time.
        ControlClient? running = ControlClient.Connect(settings.StateDir);
        await using StandInDaemon? standIn = running is null
            ? await StandInDaemon.StartAsync(_settings.LoadForBox(parsed))
            : null;
        using ControlClient daemon = running
            ?? ControlClient.Connect(settings.StateDir)
            ?? throw new IOException($"cannot use {settings.StateDir}");
        if (!reset)
        {
            string how = running is null
                ? $"with the camera directly: no daemon runs in {settings.StateDir}. "
                    + "(If the service is running, use sudo.)"
                : "through the running daemon, which goes on monitoring.";
            await Console.Error.WriteLineAsync($"Calibrating {bed} for {seconds} s {how}");
            await Console.Error.WriteLineAsync(
                "Clip the oximeter on the patient's finger, light the room as usual, and step out of the picture."
            );
        }

        int done = 0;
        var command = new CommandPayload(Guid.NewGuid().ToString(), CommandName.Calibrate)
        {
            Seconds = seconds,
            Reset = reset,
        };
        ReplyPayload reply = await daemon.AskAsync(
            bed,
            command,
            reset ? null : reading => ShowProgress(reading, ++done, seconds)
        );
        if (!reply.Ok)
        {
            throw new IOException($"{bed}: {reply.Error}");
        }

        Console.WriteLine(parsed.GetValue(_json) ? Json.Serialize(reply) : Describe(bed, reply.Calibration));
        return reply.Calibration is { Passed: false } ? ExitCode.Failed : ExitCode.Done;
    }
}
