namespace EdgeVitals.Devices.Cameras;

/// <summary>What reads video files and USB cameras.</summary>
public enum VideoDecoder
{
    /// <summary>
    /// What the variable EDGEVITALS_DECODER names; without it, OpenCV where its library loads, and otherwise ffmpeg.
    /// </summary>
    Auto,

    /// <summary>One word, as the setting spells it.</summary>
    Opencv,
    Ffmpeg,
}
