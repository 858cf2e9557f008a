using System.Text.Json;
using EdgeVitals.Messages;
using static EdgeVitals.Tests.Faces.FaceKit;

namespace EdgeVitals.Tests.Faces;

[Trait("Category", "Process")]
public sealed class FaceCommandLineTests : IDisposable
{
    private readonly TempFolder _state = new(),
        _pictures = new();

    [Theory]
    [InlineData("enrol", "4711", "a.jpg")]
    [InlineData("examine", "a.jpg")]
    public async Task Command_WithoutTheModels_SaysWhatToInstall(params string[] call)
    {
        string[] settings =
        [
            "--config",
            "/dev/null",
            "--set",
            $"state_dir={_state.Path}",
            "--set",
            $"faces.models_dir={_pictures.Path}",
        ];
        (await App.RunAsync([.. call, .. settings])).AssertRefused("install the package edgevitals-faces");
    }

    [PortraitFact]
    [Trait("Category", "Slow")]
    public async Task Enrol_FromAPoorPicture_IsRefusedWithTheReason_AndStoresNothing()
    {
        (string Filter, string Cause)[] spoilt =
        [
            ("crop=400:60:0:0", "no face"),
            ("split,hstack", "several faces"),
            ("scale=150:150", "too small"),
            ("gblur=sigma=5", "blurred"),
            ("format=rgb24,lutrgb=r=val/11:g=val/11:b=val/11", "too dark"),
            ("crop=400:275:0:0", "cut off"),
            ("drawbox=120:225:160:120:0x90b8d8:fill", "mask"),
        ];
        foreach ((string filter, string cause) in spoilt)
        {
            string picture = await FfmpegAsync(
                "-i",
                Portrait("001-neutral"),
                "-filter_complex",
                filter,
                _pictures.PathOf("a.png")
            );
            (await RunAsync(_state, "enrol", "4711", Portrait("001-smiling"), picture)).AssertRefused(cause);
        }

        (await RunAsync(_state, "enrol", "4711", Portrait("001-neutral"), Portrait("005-neutral"))).AssertRefused(
            "one person"
        );
        (await RunAsync(_state, "enrol", "4711", Repository.Recording("pictures/wall-clock.jpg"))).AssertRefused(
            "no face"
        );
        Assert.Empty(Directory.GetFiles(_state.Path));
    }

    [PortraitFact]
    [Trait("Category", "Slow")]
    public async Task Examine_GivesALineForEachFace_NoNameTwice_AndGoesOnPastABadFile()
    {
        await RunAsync(_state, "enrol", "4711", Portrait("001-neutral"));
        string smile = Portrait("001-smiling");
        string pair = await FfmpegAsync(
            "-i",
            Portrait("005-neutral"),
            "-i",
            smile,
            "-lavfi",
            "hstack,scale=4800:-1",
            _pictures.PathOf("pair.jpg")
        );
        string twins = await FfmpegAsync("-i", smile, "-lavfi", "split,hstack", _pictures.PathOf("twins.jpg"));
        string closeUp = await FfmpegAsync("-i", smile, "-vf", "crop=170:190:115:140", _pictures.PathOf("close.jpg"));

        AppResult result = await RunAsync(
            _state,
            "examine",
            "--json",
            pair,
            _pictures.PathOf("missing.jpg"),
            twins,
            closeUp
        );

        ExaminationPayload[] faces = Parse(result);
        Assert.Equal(
            [(pair, null), (pair, "4711"), (twins, null), (twins, null), (closeUp, "4711")],
            faces.Select(face => (face.Input, face.Patient))
        );
        Assert.All(faces[1].Landmarks, point => Assert.InRange(point[0], 3000, 4200));
        Assert.Single(faces[^1].Earlier);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("missing.jpg: no such file", result.Errors, StringComparison.Ordinal);
        (await RunAsync(_state, "examine", await FfmpegAsync("-i", smile, _pictures.PathOf("a.bmp")))).AssertRefused(
            "not a JPEG or PNG"
        );
    }

    [PortraitFact]
    [Trait("Category", "Slow")]
    public async Task Examine_OfAVideoThatCutsToAnotherPerson_KeepsTheirNamesAndRatesApart()
    {
        string face = Repository.Recording("video/face.mp4");
        await RunAsync(
            _state,
            "enrol",
            "man",
            await FfmpegAsync("-i", face, "-frames:v", "1", _pictures.PathOf("man.png"))
        );
        await RunAsync(_state, "enrol", "4711", Portrait("001-neutral"));
        string[] scenes = [Portrait("001-smiling"), Portrait("003-neutral"), Portrait("001-smiling")];

        ExaminationPayload[] people = Parse(
            await RunAsync(_state, "examine", "--json", face, await FilmAsync(_pictures.PathOf("a.y4m"), 3, scenes))
        );

        Assert.Equal(["man", "4711", null], people.Select(person => person.Patient));
        Assert.InRange(people[0].Pulse!.Bpm!.Value, 50, 56);
        Assert.Null(people[2].Pulse!.Bpm);
    }

    public void Dispose()
    {
        _state.Dispose();
        _pictures.Dispose();
    }

    private static ExaminationPayload[] Parse(AppResult result) =>
        [.. result.OutputLines.Select(line => JsonSerializer.Deserialize<ExaminationPayload>(line, Json.Options)!)];
}
