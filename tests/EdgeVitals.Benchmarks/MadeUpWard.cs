using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;
using Microsoft.Data.Sqlite;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeVitals.Benchmarks;

/// <summary>Mosquitto on loopback, and beds, four to a connection, that publish as sensors do.</summary>
internal sealed class MadeUpWard : IDisposable
{
    public const int TicksPerSecond = 5,
        EventsADay = 24;
    private const int BedsPerSensor = 4,
        AlarmTicks = 25;
    private const string Stay = "0123456789";

    private readonly List<IMqttClient> _clients = [];
    private readonly Dictionary<int, long> _eventSeq = [];
    private readonly string _store;
    private readonly Process _broker;

    public MadeUpWard(string folder, int beds)
    {
        Beds = beds;
        _store = Path.Combine(folder, "mosquitto.db");
        string config = Path.Combine(folder, "mosquitto.conf");
        File.WriteAllLines(
            config,
            [
                $"user {Environment.UserName}",
                $"listener {Port} 127.0.0.1",
                "allow_anonymous true",
                "log_dest none",
                $"persistence_location {folder}/",
                .. ShippedLines()
                    .Where(line => line.Split(' ', '_')[0] is "persistence" or "autosave" or "max" or "queue" or "set"),
            ]
        );
        _broker = Process.Start(
            File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto",
            ["-c", config]
        );
    }

    public int Port { get; } = FreePort();

    public int Beds { get; }

    /// <summary>What the broker has written to its disk, in millions of bytes.</summary>
    public double BrokerWrittenMegabytes => BrokerFigure("io", "write_bytes") / 1e6;

    public double BrokerPeakMegabytes => BrokerFigure("status", "VmHWM") * 1024 / 1e6;

    public static string SensorOf(int bed) => $"sensor-{bed / BedsPerSensor}";

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>
    /// Writes a week into the database of a station that has seen every bed and is stopped. Through the broker it would
    /// take hours.
    /// </summary>
    public static void StoreAWeek(string path)
    {
        const string Week = "WITH RECURSIVE ago(n) AS (SELECT 10079 UNION ALL SELECT n - 1 FROM ago WHERE n > 1)";
        using var database = new SqliteConnection($"Data Source={path};Pooling=False");
        database.Open();
        using var fill = new SqliteCommand(
            $"""
            PRAGMA journal_mode = OFF;
            {Week} INSERT INTO minutes SELECT place, @now - n * 60000, randomblob(16), 60,
                640 + n % 50, 700 + n % 50, 760 + n % 50, 1000,
                120, 140 + n % 20, 170, 900, NULL, iif(n % 5, NULL, 'motion'), 60, 0, '{Stay}', 0
                FROM places CROSS JOIN ago WHERE name LIKE '%_/_%';
            {Week} INSERT INTO log (place, time, event_id, entry) SELECT place, @now - n * 60000, hex(randomblob(18)),
                json_set(@entry, '$.time', strftime('%Y-%m-%dT%H:%M:%fZ', @now / 1000 - n * 60, 'unixepoch'),
                    '$.event.id', hex(randomblob(18)))
                FROM ago CROSS JOIN places WHERE n % {1440 / EventsADay} = 0 AND name LIKE '%_/_%';
            """,
            database
        );
        fill.Parameters.AddWithValue("@now", DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        fill.Parameters.AddWithValue(
            "@entry",
            Json.Serialize(
                new
                {
                    What = "alarm",
                    Sensor = SensorOf(0),
                    Bed = "0",
                    Event = Event(0, AlarmState.Cleared),
                }
            )
        );
        fill.ExecuteNonQuery();
    }

    public int BedOf(int alarm) => alarm * 37 % Beds;

    public async Task<IMqttClient> ConnectAsync()
    {
        IMqttClient client = new MqttClientFactory().CreateMqttClient();
        _clients.Add(client);
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", Port).Build());
        return client;
    }

    /// <summary>Connects the sensors, and has each bed send what a sensor retains, and one minute.</summary>
    public async Task IntroduceAsync()
    {
        foreach (int[] beds in Enumerable.Range(0, Beds).Chunk(BedsPerSensor))
        {
            var info = new InfoPayload
            {
                Sensor = SensorOf(beds[0]),
                Version = InfoPayload.ProgramVersion,
                Started = DateTimeOffset.UtcNow,
                Method = "auto",
                Commands = true,
                Beds =
                [
                    .. beds.Select(bed => new BedInfo(
                        $"{bed}",
                        [0, 0, 1, 1],
                        Site.Face,
                        Profile.Adult,
                        AlarmLimits.Of(Profile.Adult),
                        false
                    )
                    {
                        Stay = Stay,
                    }),
                ],
            };
            IMqttClient client = await ConnectAsync();
            await client.PublishStringAsync(
                new Topics(info.Sensor).Info,
                Json.Serialize(info),
                MqttQualityOfServiceLevel.AtLeastOnce,
                retain: true
            );
            await Task.WhenAll(
                beds.Select(bed =>
                    Task.WhenAll(SendAsync(bed, BedTopic.Alarms, new AlarmsPayload([])), SendTrendAsync(bed))
                )
            );
        }
    }

    /// <summary>
    /// Five alarms a second, each cleared after five; every tenth event is sent twice. Gives the time at which each was
    /// raised.
    /// </summary>
    public async Task<List<long>> PublishAsync(int seconds, bool withAlarms = true)
    {
        List<long> raisedAt = [];
        List<Task> acknowledged = [];
        long start = Stopwatch.GetTimestamp();
        for (int tick = 0; tick < seconds * TicksPerSecond; tick++)
        {
            await Task.Delay(
                TimeSpan.FromSeconds(
                    Math.Max(0, ((double)tick / TicksPerSecond) - Stopwatch.GetElapsedTime(start).TotalSeconds)
                )
            );
            for (int bed = tick % TicksPerSecond; bed < Beds; bed += TicksPerSecond)
            {
                int turn = bed + (tick / TicksPerSecond);
                var reading = new BedReading($"{bed}", tick, Vital.Measured(60 + (turn % 40), 1), Vital.Measured(15, 1))
                {
                    Presence = Presence.InBed,
                };
                await SendAsync(
                    bed,
                    BedTopic.Vitals,
                    ReadingPayload.From(SensorOf(bed), reading) with
                    {
                        Time = DateTimeOffset.UtcNow,
                    }
                );
                acknowledged.AddRange(turn % 60 == 0 ? [SendTrendAsync(bed)] : []);
            }

            if (withAlarms && tick < (seconds * TicksPerSecond) - AlarmTicks)
            {
                raisedAt.Add(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
                acknowledged.Add(TransitionAsync(tick, AlarmState.Active));
            }

            acknowledged.AddRange(
                withAlarms && tick >= AlarmTicks ? [TransitionAsync(tick - AlarmTicks, AlarmState.Cleared)] : []
            );
        }

        await Task.WhenAll(acknowledged);
        return raisedAt;
    }

    /// <summary>
    /// Sends the trends and events of the last 24 hours, as fast as the broker takes them. Gives the events' count.
    /// </summary>
    public async Task<int> PublishADayAsync()
    {
        const int Minutes = 24 * 60;
        DateTimeOffset start = DateTimeOffset.UtcNow.AddMinutes(-Minutes);
        for (int minute = 1; minute <= Minutes; minute++)
        {
            DateTimeOffset time = start.AddMinutes(minute);
            await Task.WhenAll(Enumerable.Range(0, Beds).Select(bed => SendTrendAsync(bed, time)));
            if (minute % (Minutes / EventsADay) == 0)
            {
                await Task.WhenAll(
                    Enumerable
                        .Range(0, Beds)
                        .Select(bed =>
                            SendAsync(bed, BedTopic.Events, Next(bed, AlarmState.Cleared) with { Time = time })
                        )
                );
            }
        }

        return Beds * EventsADay;
    }

    /// <summary>Has the broker save now, and gives the size of its store in millions of bytes.</summary>
    public async Task<double> SaveAsync()
    {
        File.Delete(_store);
        Process.Start("sh", ["-c", "kill -USR1 $0", $"{_broker.Id}"]).Dispose();
        while (!File.Exists(_store))
        {
            await Task.Delay(100);
        }

        return new FileInfo(_store).Length / 1e6;
    }

    public Task TransitionAsync(int alarm, AlarmState state)
    {
        EventPayload happened = Next(BedOf(alarm), state);
        return Task.WhenAll([
            SendAsync(BedOf(alarm), BedTopic.Alarms, new AlarmsPayload(state == AlarmState.Active ? [happened] : [])),
            .. Enumerable
                .Range(0, alarm % 10 == 0 ? 2 : 1)
                .Select(_ => SendAsync(BedOf(alarm), BedTopic.Events, happened)),
        ]);
    }

    public void Dispose()
    {
        _clients.ForEach(client => client.Dispose());
        _broker.Kill();
        _broker.WaitForExit();
        _broker.Dispose();
    }

    private static string[] ShippedLines()
    {
        using var file = new StreamReader(typeof(MadeUpWard).Assembly.GetManifestResourceStream("mosquitto.conf")!);
        return file.ReadToEnd().Split('\n');
    }

    private static EventPayload Event(int bed, AlarmState state) =>
        EventPayload.From(
            SensorOf(bed),
            $"{bed}",
            1,
            DateTimeOffset.UtcNow,
            new Alarm(AlarmName.PulseHigh, AlarmPriority.High, state, 142, 131)
        ) with
        {
            Stay = Stay,
        };

    private EventPayload Next(int bed, AlarmState state) =>
        Event(bed, state) with
        {
            Seq = _eventSeq[bed] = _eventSeq.GetValueOrDefault(bed) + 1,
        };

    private double BrokerFigure(string file, string name) =>
        double.Parse(
            File.ReadLines($"/proc/{_broker.Id}/{file}")
                .First(line => line.StartsWith(name, StringComparison.Ordinal))
                .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)[1],
            provider: null
        );

    private Task SendTrendAsync(int bed, DateTimeOffset? time = null) =>
        SendAsync(
            bed,
            BedTopic.Trend,
            new TrendPayload
            {
                Id = Guid.NewGuid().ToString(),
                Sensor = SensorOf(bed),
                Bed = $"{bed}",
                Time = time ?? DateTimeOffset.UtcNow,
                Seconds = 60,
                Pulse = new(68, 70, 75, 1),
                Breathing = new(12, 14, 17, 1),
                Stay = Stay,
            }
        );

    private async Task SendAsync<T>(int bed, string leaf, T payload) =>
        await _clients[bed / BedsPerSensor]
            .PublishStringAsync(
                new Topics(SensorOf(bed)).Bed($"{bed}", leaf),
                Json.Serialize(payload),
                leaf == BedTopic.Vitals ? MqttQualityOfServiceLevel.AtMostOnce : MqttQualityOfServiceLevel.AtLeastOnce,
                retain: leaf == BedTopic.Alarms
            );
}
