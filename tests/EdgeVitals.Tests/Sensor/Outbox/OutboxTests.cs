using EdgeVitals.Core;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Sensor.Outbox;

public sealed class OutboxTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ListLog _log = new();

    private string DatabasePath => _folder.PathOf(OutboxFile.Name);

    [Fact]
    public async Task Messages_OverARestart_ComeOnlyOnceStored_EventsFirst_UntilRemoved()
    {
        using (DurableOutbox outbox = Open())
        {
            outbox.Add(Batch("t1", "e1", "t2", "e2"));
            Assert.Empty(await PayloadsAsync(outbox));
            await outbox.FlushAsync();
            await outbox.RemoveAsync(await outbox.PeekAsync(1, _ => true));
        }

        using DurableOutbox reopened = Open();
        Assert.Equal(["e2", "t1", "t2"], await PayloadsAsync(reopened));
        Assert.Equal(3, reopened.Depth);
    }

    [Fact]
    public async Task Outbox_Full_ShedsTheOldestTrendsBeforeAnyEvent_AndSaysSo()
    {
        using DurableOutbox outbox = Open(new OutboxCapacity(Routine: 2, Total: 4));
        await StoreAsync(outbox, Batch("e1", "t1", "t2", "t3"));
        Assert.Equal(["e1", "t2", "t3"], await PayloadsAsync(outbox));
        await StoreAsync(outbox, Batch("e2", "e3", "e4"));
        Assert.Equal(["e1", "e2", "e3", "e4"], await PayloadsAsync(outbox));
        Assert.Equal(
            (3, 1, 0),
            (outbox.ShedCount, _log.Count("shedding its oldest trends"), _log.Count("oldest events"))
        );
        await StoreAsync(outbox, Batch("e5"));
        Assert.Equal(["e2", "e3", "e4", "e5"], await PayloadsAsync(outbox));
        Assert.Equal(1, _log.Count("oldest events"));
    }

    [Fact]
    public async Task Outbox_WithSevenDaysOfTrends_ShedsNoneUntilTheNextMinute()
    {
        using DurableOutbox outbox = Open();
        for (int day = 0; day < 7; day++)
        {
            await StoreAsync(outbox, Batch([.. Enumerable.Range(day * 1440, 1440).Select(minute => $"t{minute}")]));
        }

        Assert.Equal((10_080, 0), (outbox.Depth, outbox.ShedCount));
        await StoreAsync(outbox, Batch("t-last"));
        Assert.Equal("t1", (await PayloadsAsync(outbox))[0]);
    }

    [Fact]
    public async Task Disk_Full_IsReported_WhileMessagesFlowInOrder_AndAreStoredWhenThereIsRoom()
    {
        string large = "e2" + new string(' ', 50_000);
        using (DurableOutbox outbox = Open())
        {
            await StoreAsync(outbox, Batch("t1", "e1"));
            outbox.File.Database!.Execute("PRAGMA max_page_count = 1");
            bool answered = false;
            await StoreAsync(
                outbox,
                new OutboxBatch
                {
                    Messages = Batch(large, "t2").Messages,
                    State = { ["key"] = "value" },
                    Afterwards = { () => answered = true },
                }
            );

            Assert.True(answered);
            Assert.Equal(["e1", large, "t1", "t2"], await PayloadsAsync(outbox));
            await outbox.RemoveAsync(await outbox.PeekAsync(1, _ => true));
            Assert.Equal([large, "t1", "t2"], await PayloadsAsync(outbox));
            Assert.Contains("disk is full", Assert.Single(_log.Lines), StringComparison.Ordinal);

            outbox.File.Database.Execute("PRAGMA max_page_count = 100000");
            await outbox.FlushAsync();
            Assert.Null(outbox.File.Problem);
        }

        using DurableOutbox reopened = Open();
        Assert.Equal([large, "t1", "t2"], await PayloadsAsync(reopened));
        Assert.Equal("value", reopened.StateAtStart["key"]);
    }

    [Fact]
    public async Task Folder_ThatCannotBeMade_LeavesABoundedQueueInMemory()
    {
        using var outbox = new DurableOutbox(
            _folder.Write("a-file", ""),
            "ward3-a",
            OutboxCapacity.SevenDays(1),
            TimeProvider.System,
            _log
        );
        await StoreAsync(outbox, Batch([.. Enumerable.Range(0, 3000).Select(n => $"t{n}"), "e1"]));
        Assert.Equal(["e1", "t1000"], (await PayloadsAsync(outbox))[..2]);
        Assert.Equal((2001, 1000, 1), (outbox.Depth, outbox.ShedCount, _log.Count("Error: Cannot store")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    [InlineData(63)]
    public async Task File_DamagedOrFromANewerRelease_IsKeptAndReplaced(int offset)
    {
        using (DurableOutbox outbox = Open())
        {
            await StoreAsync(outbox, Batch("e1"));
        }

        // Offset 63 is the last byte of the schema version.
        byte[] damaged = await File.ReadAllBytesAsync(DatabasePath);
        damaged[offset] = 99;
        await File.WriteAllBytesAsync(DatabasePath, damaged);

        using DurableOutbox reopened = Open();
        await StoreAsync(reopened, Batch("e2"));
        Assert.Equal(["e2"], await PayloadsAsync(reopened));
        Assert.Equal(
            damaged,
            await File.ReadAllBytesAsync(Assert.Single(Directory.GetFiles(_folder.Path, "*.damaged-*Z")))
        );
        Assert.Equal((1, null), (_log.Count("Error: The database is damaged"), reopened.File.Problem));
    }

    [Fact]
    public async Task File_DamagedWhileOpen_IsReplacedByOneWithAllTheState()
    {
        using (DurableOutbox outbox = Open())
        {
            await StoreAsync(
                outbox,
                new OutboxBatch { Messages = Batch("e1").Messages, State = { ["alarms"] = "standing" } }
            );
            List<OutboxMessage> inFlight = await outbox.PeekAsync(1, _ => true);
            outbox.File.Database!.Execute("DROP TABLE messages");
            await StoreAsync(outbox, Batch("e2"));
            await outbox.RemoveAsync(inFlight);
        }

        using DurableOutbox reopened = Open();
        Assert.Equal(["e2"], await PayloadsAsync(reopened));
        Assert.Equal("standing", reopened.StateAtStart["alarms"]);
    }

    [Fact]
    public async Task Power_CutAtAnyPointOfAWrite_LeavesTheOldStateOrTheNew()
    {
        string Value(char letter) => new(letter, 9000);
        using DurableOutbox outbox = Open();
        await StoreAsync(outbox, new OutboxBatch { State = { ["learnt"] = Value('a') } });
        long before = new FileInfo(DatabasePath + "-wal").Length;
        await StoreAsync(
            outbox,
            new OutboxBatch { Messages = Batch("e1").Messages, State = { ["learnt"] = Value('b') } }
        );
        byte[] file = await File.ReadAllBytesAsync(DatabasePath);
        byte[] log = await File.ReadAllBytesAsync(DatabasePath + "-wal");

        foreach (
            int length in Enumerable.Range(0, 13).Select(step => (int)(before + ((log.Length - before) * step / 12)))
        )
        {
            using var cut = new TempFolder();
            await File.WriteAllBytesAsync(cut.PathOf(OutboxFile.Name), file);
            await File.WriteAllBytesAsync(cut.PathOf(OutboxFile.Name + "-wal"), log[..length]);
            using var after = new DurableOutbox(
                cut.Path,
                "ward3-a",
                OutboxCapacity.SevenDays(1),
                TimeProvider.System,
                _log
            );
            Assert.Equal(
                length == log.Length ? (Value('b'), 1) : (Value('a'), 0),
                (after.StateAtStart["learnt"], after.Depth)
            );
        }
    }

    [Fact]
    public void Folder_InUse_IsRefused()
    {
        Open().Dispose();
        using DurableOutbox first = Open();
        Assert.Contains(
            "another edgevitals",
            Assert.Throws<InputException>(() => Open()).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose()
    {
        _folder.Dispose();
        _log.Dispose();
    }

    private static OutboxBatch Batch(params string[] payloads) =>
        new()
        {
            Messages =
            [
                .. payloads.Select(payload => new OutboxMessage(payload[..1], payload, isEvent: payload[0] == 'e')),
            ],
        };

    private static Task StoreAsync(DurableOutbox outbox, OutboxBatch batch)
    {
        outbox.Add(batch);
        return outbox.FlushAsync();
    }

    private static async Task<string[]> PayloadsAsync(DurableOutbox outbox) =>
        [.. (await outbox.PeekAsync(10, _ => true)).Select(message => message.Payload)];

    private DurableOutbox Open(OutboxCapacity? capacity = null) =>
        new(_folder.Path, "ward3-a", capacity ?? OutboxCapacity.SevenDays(1), TimeProvider.System, _log);
}
