using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Core;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>
/// Reads the certificates and keys that settings name. Whatever is wrong is an <see cref="InputException"/> that names
/// the setting.
/// </summary>
internal static class PemFiles
{
    private const int MaxBundleBytes = 1024 * 1024;

    public static X509Certificate2Collection ReadAll(string path, string key)
    {
        X509Certificate2Collection all = [];
        try
        {
            all.ImportFromPem(SmallTextFile.Read(path, key, MaxBundleBytes));
        }
        catch (CryptographicException problem)
        {
            throw new InputException($"{key}: {path} holds a damaged certificate", problem);
        }

        return all.Count > 0
            ? all
            : throw new InputException($"{key}: {path} holds no certificate in PEM form (BEGIN CERTIFICATE)");
    }

    /// <param name="keyPath">Null if the key is in the certificate's file.</param>
    /// <param name="section">Whose <c>cert_file</c> and <c>key_file</c> they are.</param>
    public static X509Certificate2 ReadWithKey(string path, string? keyPath, string section)
    {
        string certificate = SmallTextFile.Read(path, $"{section}.cert_file"),
            keySetting = $"{section}.key_file";
        try
        {
            return X509Certificate2.CreateFromPem(
                certificate,
                keyPath is null ? certificate : SmallTextFile.Read(keyPath, keySetting)
            );
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{section}.cert_file: {path} must hold a PEM certificate, "
                    + $"and {keyPath ?? keySetting} its key, without a passphrase",
                problem
            );
        }
    }
}
