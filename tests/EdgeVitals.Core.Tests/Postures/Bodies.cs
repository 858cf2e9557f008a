using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Tests.Postures;

/// <summary>Skeletons in a picture of 320x240, whose bed is seen from the side and is 200 pixels long.</summary>
internal static class Bodies
{
    public static Polygon SideOutline => new([(60, 100), (260, 100), (260, 140), (60, 140)]);

    public static Skeleton InBed => Of("75,115 95,118 145,120 190,118 235,120");

    public static Skeleton Sitting => Of("140,50 142,70 145,120 190,118 235,120");

    public static Skeleton OnEdge => Of("145,55 145,72 145,122 130,140 132,182");

    public static Skeleton Standing => Of("150,40 150,60 150,110 150,155 150,200");

    public static Skeleton OnFloor => Of("70,195 90,198 140,200 185,198 230,200");

    /// <param name="joints">From head to ankles, each as x,y or as a dash if it is hidden.</param>
    public static Skeleton Of(string joints, float score = 0.5f)
    {
        Joint[] all =
        [
            .. joints
                .Split(' ')
                .Select(joint =>
                    joint.Split(',') is [var x, var y] ? new Joint(new(Number(x), Number(y)), 0.6f) : default
                ),
        ];
        return new Skeleton(all[0], all[1], all[2], all[3], all[4], score);
    }

    private static float Number(string text) => float.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
