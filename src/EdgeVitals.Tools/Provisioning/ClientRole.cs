namespace EdgeVitals.Tools.Provisioning;

internal enum ClientRole
{
    Sensor,
    Station,
    Robot,

    /// <summary>The gateway to the patient record.</summary>
    Records,
    HomeAssistant,
}
