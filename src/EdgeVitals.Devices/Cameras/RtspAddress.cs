using System.Text.RegularExpressions;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Keeps an RTSP address's secrets to itself. Some cameras take the password in the path or the query, so only host and
/// port are shown.
/// </summary>
internal static partial class RtspAddress
{
    public static bool IsValid(string address) =>
        Parts().Match(address) is { Success: true } match
        && !match.Groups["rest"].Value.Contains('@', StringComparison.Ordinal);

    public static bool HasUserOnly(string address) =>
        Parts().Match(address).Groups["user"].Value is { Length: > 0 } user
        && !user.Contains(':', StringComparison.Ordinal);

    public static string Name(string address) =>
        IsValid(address) ? Parts().Match(address).Result("${scheme}://${host}") : "the stream";

    /// <summary>The address as a decoder takes it.</summary>
    public static string Complete(string address, string? password)
    {
        GroupCollection parts = Parts().Match(address).Groups;
        string secret = password is null ? "" : $":{Uri.EscapeDataString(password)}";
        string login = parts["user"].Success ? $"{parts["user"]}{secret}@" : "";
        return $"{parts["scheme"].Value.ToLowerInvariant()}://{login}{parts["host"]}{parts["rest"]}";
    }

    public static (string Host, int Port) SecureEndPoint(string address)
    {
        const int usualPort = 322;
        return Uri.TryCreate(Name(address), UriKind.Absolute, out Uri? url)
            ? (url.DnsSafeHost, url.Port > 0 ? url.Port : usualPort)
            : throw new IOException("its host or port is not valid");
    }

    /// <summary>The same user and path, without TLS, at a port of this box.</summary>
    public static string AtLocalPort(string address, int port)
    {
        GroupCollection parts = Parts().Match(address).Groups;
        return $"rtsp://{(parts["user"].Success ? $"{parts["user"]}@" : "")}127.0.0.1:{port}{parts["rest"]}";
    }

    /// <summary>Cuts a decoder's message where an address starts.</summary>
    public static string Redact(string message) =>
        message.IndexOf("://", StringComparison.Ordinal) is >= 0 and var at ? $"{message[..at]}://..." : message;

    // An @ after the first slash may belong to a password that was not escaped, so IsValid refuses it.
    [GeneratedRegex(
        @"^(?<scheme>[A-Za-z]+)://((?<user>[^/?#\s]*)@)?(?<host>([\w.-]+|\[[\w:.%]+\])(:\d{1,5})?)(?<rest>[/?]\S*)?\z"
    )]
    private static partial Regex Parts();
}
