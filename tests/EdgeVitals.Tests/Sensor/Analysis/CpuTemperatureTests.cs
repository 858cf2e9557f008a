using EdgeVitals.Sensor.Analysis;

namespace EdgeVitals.Tests.Sensor.Analysis;

public class CpuTemperatureTests
{
    [Theory]
    [InlineData("48686\n", 48.7)]
    [InlineData("-2500\n", -2.5)]
    [InlineData("", null)]
    [InlineData(null, null)]
    public void Celsius_IsTheKernelsThousandths_OrNothing(string? text, double? celsius)
    {
        using var folder = new TempFolder();
        if (text is not null)
        {
            File.WriteAllText(folder.PathOf("temp"), text);
        }

        Assert.Equal(celsius, CpuTemperature.Celsius(folder.PathOf("temp")));
    }
}
