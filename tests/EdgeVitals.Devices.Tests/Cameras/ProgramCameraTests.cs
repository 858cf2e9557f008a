using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Core;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

/// <summary>RTSP against GStreamer's server, and commands.</summary>
public sealed class ProgramCameraTests : IDisposable
{
    private const string Password = "s3cret 'p@ss/word";

    private readonly TempFolder _folder = new();

    [Fact]
    [Trait("Category", "Process")]
    public void Rtsp_WithAPassword_PlaysWithTheStreamsTimesAndKeepsItOffTheProcessList()
    {
        using ChildProcess server = Serve(out string address);
        using var camera = new RtspCamera(new CameraOptions { Source = address, Password = Password });
        var frames = camera.ReadAll(40);
        Assert.All(frames.Skip(2).Zip(frames.Skip(3)), pair =>
            Assert.Equal(0.04, pair.Second.Seconds - pair.First.Seconds, 0.002)
        );
        Assert.Equal((96, 64), (frames[0].Format.Width, frames[0].Format.Height));
        Assert.DoesNotContain(
            "s3cret",
            Assert.Single(CameraKit.Children(), line => line.Contains("\0concat\0", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );

        server.Interrupt();
        Assert.Equal("the stream has stopped", Assert.Throws<IOException>(() => camera.ReadAll()).Message);
    }

    [Fact]
    [Trait("Category", "Process")]
    public void Rtsp_WithAWrongPassword_SaysSoWithoutShowingIt()
    {
        using ChildProcess server = Serve(out string address);
        var notices = new ConcurrentQueue<CameraNotice>();
        using var camera = new LiveCamera(
            new CameraOptions { Source = address.Replace("nurse@", "nurse:hunter2@", StringComparison.Ordinal) },
            TimeProvider.System,
            notices.Enqueue
        );
        CameraKit.WaitFor(() => !notices.IsEmpty);
        Assert.Contains("401", notices.First().Text, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", notices.First().Text + camera.Fault, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("127.0.0.1", "ca", null)]
    [InlineData("localhost", "camera", null)]
    [InlineData("localhost", "ca", "not for the host name localhost")]
    [InlineData("127.0.0.1", "stranger", "neither in camera.ca_file nor signed")]
    [Trait("Category", "Process")]
    public void Rtsps_WithACaFile_PlaysOnlyFromTheCameraThatItNames(string host, string trusted, string? refusal)
    {
        Dictionary<string, string> certificates = Certificates(out string key);
        using ChildProcess server = Serve(
            out string address,
            _folder.Write("camera.pem", $"{certificates["camera"]}\n{key}\n")
        );
        string source = address.Replace("rtsp://nurse@127.0.0.1", $"rtsps://nurse@{host}", StringComparison.Ordinal);
        using var camera = new RtspCamera(
            new CameraOptions
            {
                Source = source,
                Password = Password,
                TrustedCertificates = certificates[trusted],
            }
        );
        if (refusal is null)
        {
            Assert.Equal(96, camera.ReadAll(5)[4].Format.Width);
        }
        else
        {
            Assert.Contains(
                refusal,
                Assert.Throws<IOException>(() => camera.ReadAll(1)).Message,
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    [Trait("Category", "Process")]
    public void Rtsps_WithoutACaFile_PlaysAndIsWarnedOf()
    {
        using ChildProcess server = Serve(
            out string address,
            _folder.Write("camera.pem", $"{Certificates(out string key)["camera"]}\n{key}\n")
        );
        var notices = new ConcurrentQueue<CameraNotice>();
        var options = new CameraOptions
        {
            Source = address.Replace("rtsp:", "rtsps:", StringComparison.Ordinal),
            Password = Password,
        };
        using var camera = new LiveCamera(options, TimeProvider.System, notices.Enqueue);
        Assert.NotNull(camera.Take(CameraKit.Patience));
        Assert.Contains(notices, notice =>
            notice.IsProblem && notice.Text.Contains("set camera.ca_file", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Command_WithShellCharactersInAnArgument_GetsThemAsTheyAreAndIsRestartedAtItsEnd()
    {
        string video = _folder.Write("a b; $(c) *.y4m", "YUV4MPEG2 W2 H2 F30:1 Cmono\nFRAME\nabcdFRAME\nefgh");
        using var camera = new LiveCamera(
            new CameraOptions { Source = "command", Command = ["cat", video] },
            TimeProvider.System
        );
        double[] times = [.. Enumerable.Range(0, 3).Select(_ => camera.Take(CameraKit.Patience)!.TimeSeconds)];
        Assert.True(times[1] - times[0] > 0.033 && times[2] - times[1] > 0.45, string.Join(' ', times));
    }

    [Fact]
    public void Command_ThatFailsOrIsMissing_IsNamedInTheFault()
    {
        using var camera = new CommandCamera(["cat", _folder.PathOf("absent.y4m")]);
        Assert.Matches(
            "cat ended with status 1: .*absent.y4m",
            Assert.Throws<IOException>(() => camera.ReadAll()).Message
        );
        Assert.Contains(
            "not installed",
            Assert.Throws<InputException>(() => new CommandCamera([_folder.PathOf("absent")])).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    [Trait("Category", "Process")]
    public void Child_StartedByAThreadThatHasEnded_LivesUntilItIsDisposed()
    {
        ChildProcess? child = null;
        var starter = new Thread(() =>
        {
            child = new ChildProcess("sh", ["-c", "echo; exec sleep 600"], _ => { });
            _ = child.Output.ReadByte();
        });
        starter.Start();
        starter.Join();
        Assert.Null(child!.WaitForExit());
        child.Dispose();
        CameraKit.WaitFor(() => !CameraKit.Children().Contains("sleep\u0000600\0"));
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A CA, the certificate that it gave the camera at 127.0.0.1, and another CA.</summary>
    private static Dictionary<string, string> Certificates(out string cameraKey)
    {
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            otherKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        DateTimeOffset from = DateTimeOffset.UtcNow.AddDays(-1),
            until = from.AddDays(2);
        CertificateRequest Request(string name, ECDsa key, X509Extension extension) =>
            new($"CN={name}", key, HashAlgorithmName.SHA256) { CertificateExtensions = { extension } };

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        X509Extension signs = X509BasicConstraintsExtension.CreateForCertificateAuthority();
        using X509Certificate2 root = Request("ca", rootKey, signs).CreateSelfSigned(from, until);
        using X509Certificate2 stranger = Request("ca", otherKey, signs).CreateSelfSigned(from, until);
        using X509Certificate2 camera = Request("camera", otherKey, names.Build()).Create(root, from, until, [1]);
        cameraKey = otherKey.ExportPkcs8PrivateKeyPem();
        return new()
        {
            ["ca"] = root.ExportCertificatePem(),
            ["camera"] = camera.ExportCertificatePem(),
            ["stranger"] = stranger.ExportCertificatePem(),
        };
    }

    private ChildProcess Serve(out string address, params string[] pem)
    {
        string video = CameraKit.Encode(
            "-f lavfi -i testsrc2=s=96x64:r=25:d=20 -preset ultrafast -g 10",
            _folder.PathOf("a.mp4")
        );
        var server = new ChildProcess(CameraKit.StandIn("rtsp-server"), [video, "nurse", Password, .. pem], _ => { });
        Assert.True(
            new LineReader(server.Output).TryRead(out ReadOnlySpan<byte> port),
            "the RTSP server did not start"
        );
        address = $"rtsp://nurse@127.0.0.1:{port.Number()}/bed";
        return server;
    }
}
