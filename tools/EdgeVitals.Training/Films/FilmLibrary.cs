using System.Runtime.InteropServices;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Films;

/// <summary>
/// The films of a training. Encoding them is slow, so each is kept in a folder, and made only if it is not there.
/// </summary>
internal static class FilmLibrary
{
    /// <summary>The portraits after these, in the order of their names, are left for testing.</summary>
    private const int TrainingPortraits = 80;

    public static Footage[] Load(string portraitFolder, string folder, int count, int seed)
    {
        string[] portraits =
        [
            .. Directory.GetFiles(portraitFolder, "*.jpg").Order(StringComparer.Ordinal).Take(TrainingPortraits),
        ];
        Directory.CreateDirectory(folder);
        var films = new Footage[count];
        for (int index = 0; index < count; index++)
        {
            string path = Path.Combine(folder, $"film-{seed + index}.bin");
            if (!File.Exists(path))
            {
                Write(FilmMaker.Make(new Dice(seed + index), portraits, path + ".nut"), path + ".part");
                File.Move(path + ".part", path);
            }

            films[index] = Read(path);
        }

        return films;
    }

    private static float[][] Tables(Footage film) =>
        [film.Heart.Beats, film.Heart.Wave, film.Coverage, film.AllCells, film.AllPatches, film.AllMotion];

    private static void Write(Footage film, string path)
    {
        using var file = new BinaryWriter(File.Create(path));
        file.Write(film.Frames);
        file.Write(film.Heart.LeapFrame);
        file.Write(MemoryMarshal.AsBytes(film.Times.AsSpan()));
        file.Write(MemoryMarshal.AsBytes(film.PatchIsClear.AsSpan()));
        foreach (float[] table in Tables(film))
        {
            file.Write(MemoryMarshal.AsBytes(table.AsSpan()));
        }
    }

    private static Footage Read(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        var film = new Footage(new double[file.ReadInt32()], SkinSampler.GridSide);
        film.Heart = film.Heart with { LeapFrame = file.ReadInt32() };
        file.ReadExactly(MemoryMarshal.AsBytes(film.Times.AsSpan()));
        file.ReadExactly(MemoryMarshal.AsBytes(film.PatchIsClear.AsSpan()));
        foreach (float[] table in Tables(film))
        {
            file.ReadExactly(MemoryMarshal.AsBytes(table.AsSpan()));
        }

        return film;
    }
}
