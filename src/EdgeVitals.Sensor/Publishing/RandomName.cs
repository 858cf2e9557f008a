namespace EdgeVitals.Sensor.Publishing;

internal static class RandomName
{
    /// <summary>
    /// Up to 12 hexadecimal digits. They come from a GUID, since RandomNumberGenerator would load OpenSSL, which costs
    /// 5 MB.
    /// </summary>
    public static string Of(int digits) => Guid.NewGuid().ToString("N")[^digits..];
}
