namespace EdgeVitals.Devices.Cameras;

/// <summary>A camera whose automatic exposure and white balance can be turned off.</summary>
internal interface IExposureControl
{
    /// <summary>Hands both back to the camera.</summary>
    void Release();

    /// <summary>
    /// Fixes both, as near as it can to where they have settled. Returns what the camera would not fix, or null.
    /// </summary>
    string? Lock();

    /// <summary>Multiplies the locked exposure. False if it can go no further that way.</summary>
    bool Trim(double factor);
}
