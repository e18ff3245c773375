using System.Collections.Concurrent;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Built-in, shared and test-field materials by name, each made once.</summary>
internal static class TestMaterials
{
    private static readonly ConcurrentDictionary<string, Material> Made = [];

    public static Material Hills => Get("hills 300x173");

    public static Material Get(string name) => Made.GetOrAdd(name, _ =>
        TestFields.Names.Contains(name) ? new Material { Height = TestFields.Create(name) }
        : BuiltInMaterials.Names.Contains(name) ? BuiltInMaterials.Create(name)
        : MaterialFiles.Load(SharedMaterials.Folder(name)));

    /// <summary>A surface that gives off its colour map and reflects nothing, so that a picture shows what was read.</summary>
    public static Material Glowing(HeightField height, TextureMap map) =>
        new() { Height = height, ColorFactor = default, Emission = map, EmissionFactor = Vector3.One };

    public static Scene InTheDark(this Scene scene) => scene with { Lights = [], Sky = new Sky { Intensity = 0 } };
}
