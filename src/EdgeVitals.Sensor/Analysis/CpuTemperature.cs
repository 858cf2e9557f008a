using System.Globalization;

namespace EdgeVitals.Sensor.Analysis;

internal static class CpuTemperature
{
    /// <summary>Null on a machine that does not tell.</summary>
    /// <param name="zoneFile">Holds thousandths of a degree.</param>
    public static double? Celsius(string zoneFile = "/sys/class/thermal/thermal_zone0/temp")
    {
        try
        {
            return
                File.Exists(zoneFile)
                && int.TryParse(File.ReadAllText(zoneFile), CultureInfo.InvariantCulture, out int thousandths)
                ? Math.Round(thousandths / 1000.0, 1)
                : null;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Some thermal zones exist but cannot be read, as while their part of the chip is powered down.
            return null;
        }
    }
}
