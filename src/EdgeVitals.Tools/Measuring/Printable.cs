namespace EdgeVitals.Tools.Measuring;

internal static class Printable
{
    /// <summary>A name from a user's file, without the control characters that a terminal would obey.</summary>
    public static string Of(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));
}
