using System.Text;
using System.Text.RegularExpressions;
using EdgeVitals.Core;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Sensor;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Hosting.Configuration;

public partial class SettingsTests
{
    private const string Ward = """
        # Ward 3, by the window
        sensor_id: süd-3
        camera:
          source: /dev/video0
        beds:
          - id: bed-12
            zone: [0, 0, 0.5, 1]
            limits: &wide
              pulse_high: { medium: off, high: 140 }
          - { id: bed-13, zone: [0.5, 0, 0.5, 1], site: body, profile: child, limits: *wide }
        oximeter: { bus: 1, bed: bed-12 }
        mqtt:
          url: mqtts://broker
          commands: yes
        """;

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    public void File_HoweverItIsSaved_GivesTheSameSettings(string encodingName, bool mark, string lineEnd)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(
            folder.PathOf("a.yaml"),
            [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Ward.ReplaceLineEndings(lineEnd))]
        );

        Settings settings = SensorSettingsLoader.Load(folder.PathOf("a.yaml"), [], needsCamera: true);

        Assert.Equal(
            ("süd-3", new BrokerAddress("broker", 8883, Tls: true), true),
            (settings.SensorId, settings.Mqtt.Url, settings.Mqtt.Commands)
        );
        Assert.Equal(
            [new("bed-12", new(0, 0, 0.5, 1)), new BedPlan("bed-13", new(0.5, 0, 0.5, 1), Site.Body)],
            settings.ToWardOptions().Beds
        );
        Assert.Equal(
            AlarmLimits.Of(Profile.Child) with
            {
                PulseHigh = new(null, 140),
            },
            settings.Beds.Items[1].ToLimits()
        );
    }

    [Fact]
    public void Set_OverAFile_ChangesOnlyWhatItNames()
    {
        Settings settings = SensorSettingsLoader.Parse(
            Ward,
            ["beds[0].limits.pulse_high.high=150", "Camera.Source=a: b #1=2.mp4", "mqtt.url=", "beds.1.site=FACE"]
        );
        Assert.Equal([150, 140], settings.Beds.Items.Select(bed => bed.ToLimits().PulseHigh.High));
        Assert.Equal(
            ("a: b #1=2.mp4", null, Site.Face),
            (settings.Camera.Source, settings.Mqtt.Url, settings.Beds.Items[1].Site)
        );
        Assert.True(SensorSettingsLoader.Parse("", ["beds=auto"]).ToWardOptions().AllFaces);
    }

    [Theory]
    [InlineData("camera: {sorce: x}", "camera.sorce (line 1) is not a setting: did you mean camera.source?")]
    [InlineData("camera:\nsource: x", "source (line 2) is not a setting: did you mean camera.source?")]
    [InlineData("mqtt: {password: hunter2}", "did you mean mqtt.password_file?")]
    [InlineData("mqtt: {url: 'mqtts://me:hunter2@host'}", "must not hold a user name or password")]
    [InlineData(
        "mqtt: {url: 'mqtt://host', username: a, password_file: b}",
        "would send the password and vitals off the box unencrypted"
    )]
    [InlineData("mqtt: {listen: '0.0.0.0:1883'}", "mqtt.allow_unencrypted")]
    [InlineData("mqtt: {url: 'mqtt://localhost', ca_file: a}", "must start with mqtts://")]
    [InlineData("web: {listen: '0.0.0.0:80'}", "needs web.token_file")]
    [InlineData("web: {listen: 8750}", "must be an IP address and a port")]
    [InlineData("camera:\n\tsource: x", "line 2: indent with spaces")]
    [InlineData("camera: {source: 'http://me:hunter2@host'}", "only of rtsp://")]
    [InlineData("camera: {fps: '29,97'}", "with a point for decimals")]
    [InlineData("camera: {source: simulated, scene: beach}", "camera.scene (line 1) must be one of")]
    [InlineData("method: guess", "method (line 1) must be one of auto")]
    [InlineData("sensor_id: a\nsensor_id: b", "given twice, again on line 2")]
    [InlineData("sensor_id: ward/3", "without / + or #")]
    [InlineData("sensor_id: s\uFFFDd", "save the file as UTF-8")]
    [InlineData("beds: [{id: a}, {id: A}]", "each bed needs an id of its own")]
    [InlineData("beds: [{}, {}, {}, {}, {}, {}, {}, {}, {}]", "1 to 8 beds")]
    [InlineData("beds: [{zone: [0.5, 0, 0.6, 1]}]", "stay inside the picture")]
    [InlineData("beds: [{limits: {pulse_high: {high: 100}}}]", "must be above beds.0.limits.pulse_high.medium")]
    [InlineData("beds: [{limits: {pulse_low: {high: 20}}}]", "from 25 to 240")]
    [InlineData("beds: auto\noximeter: {}", "needs named beds")]
    [InlineData("oximeter: {bed: other}", "one of main")]
    [InlineData("a: [[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]", "nested more than 12 deep")]
    public void Mistake_OfEachKind_IsNamedWithoutRepeatingASecret(string yaml, string cause)
    {
        string message = Assert.Throws<InputException>(() => SensorSettingsLoader.Parse(yaml, [])).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", message, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Run_WithSeveralMistakes_NamesAllOnOneLine()
    {
        using var state = new TempFolder();
        AppResult result = await App.RunAsync(Running.Daemon(state, "mqt.url=x", "alarms.delay_seconds=-1"));
        Array.ForEach(
            ["did you mean mqtt?", "must be from 0 to 120", "camera.source is not set"],
            result.AssertRefused
        );
    }

    [Fact]
    public void File_Endless_IsRefusedAtTheLimit() =>
        Assert.Contains(
            "larger than 64 KiB",
            Assert.Throws<InputException>(() => SensorSettingsLoader.Load("/dev/zero", [], false)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Secret_NamedWithoutAFolder_IsFoundAmongTheCredentialsOrBesideTheFile()
    {
        using TempFolder etc = new(),
            credentials = new();
        Directory.CreateDirectory(etc.PathOf("secrets"));
        string Token(string? folder) =>
            SensorSettingsLoader
                .Parse("web: {token_file: t}", [], path: etc.PathOf("a.yaml"), credentialsFolder: folder)
                .Web.TokenFile!;

        Assert.Equal(etc.Write("secrets/t", "1"), Token(null));
        Assert.Equal(credentials.Write("secrets_t", "2"), Token(credentials.Path));
        Assert.Equal(credentials.Write("t", "\uFEFF3\r\n"), Token(credentials.Path));
        Assert.Equal("3", SmallTextFile.ReadSecret(Token(credentials.Path), "token"));
    }

    [Fact]
    public void Example_AsShippedAndWithEveryLineEnabled_IsValid()
    {
        string example = File.ReadAllText(Path.Combine(Repository.Root, "config/edgevitals.yaml"));
        Assert.Equal("/dev/video0", SensorSettingsLoader.Parse(example, [], needsCamera: true).Camera.Source);
        Settings all = SensorSettingsLoader.Parse(CommentedSetting().Replace(example, "$1"), [], needsCamera: true);
        Assert.Equal((2, "bed-12", "ward3-a"), (all.Beds.Items.Count, all.OximeterBed, all.Mqtt.Username));
    }

    [Fact]
    public void Manual_ForEveryKey_HasARow()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs/configuration.md"));
        static IEnumerable<string> Keys(Type section) =>
            SettingsBinder
                .KeysOf(section)
                .SelectMany(key =>
                    SettingsBinder.IsSection(key.Value.PropertyType) ? Keys(key.Value.PropertyType) : [key.Key]
                );
        Assert.All(Keys(typeof(Settings)).Concat(Keys(typeof(BedSettings))), key =>
            Assert.Contains($"`{key}`", manual, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Text_MutatedAtRandom_IsAcceptedOrRefusedInWords()
    {
        const string Letters = "[]{}:,-&*!|>'\"%@`#?\\ \t\n\0.=09eé\u2028\uFEFF";
        var random = new Random(2);
        int refused = 0;
        for (int run = 0; run < 1200; run++)
        {
            var text = new StringBuilder(Ward);
            for (int edits = random.Next(1, 6); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 3);
                text.Remove(at, random.Next(3)).Insert(at, random.GetItems(Letters.AsSpan(), random.Next(4)));
            }

            string[] set =
                run % 3 == 0
                    ?
                    [
                        $"beds.{new string(random.GetItems(Letters.AsSpan(), 2))}=[{new string(random.GetItems(Letters.AsSpan(), 4))}]",
                    ]
                    : [];
            Exception? problem = Record.Exception(() => SensorSettingsLoader.Parse(text.ToString(), set));
            Assert.True(problem is null or InputException, $"{problem}\n{text}");
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, 400, 1199);
    }

    [GeneratedRegex(@"^( *)# (?= *(- )?[a-z_]+:( |$))", RegexOptions.Multiline)]
    private static partial Regex CommentedSetting();
}
