namespace Relievo.Tests;

/// <summary>Triplanar and blended materials for the example shaders and Unity's, against the preview.</summary>
internal static class LayerCases
{
    public static IEnumerable<EngineCase> All
    {
        get
        {
            Material first = TestMaterials.Hills with { ColorFactor = new(0.7f) };
            Material second = first with { Tiling = new(2, 3), Depth = 0.08f, ColorFactor = new(0.2f) };
            var mask = new PixelImage<byte>(2, 2, 1, [0, 255, 255, 60]);
            Material masked = first with { Blend = new([second]) { Source = BlendSource.Mask, Mask = mask } };
            yield return On("layers-triplanar", first with { Mapping = MappingMode.Triplanar }, tilt: 0.7f);
            yield return On("layers-mask", masked);
            yield return On("layers-colors", first with { Blend = new([second]) { Source = BlendSource.VertexColors } });

            EngineCase lit = On("layers-lit", masked);
            yield return lit with
            {
                Scene = lit.Scene with { Lights = [Stage.Sun(15, 100)], Sky = new Sky { Intensity = 0 } },
                Settings = EngineCases.Cone.Settings,
                Shows = Shows.Lit,
            };
        }
    }

    /// <summary>The colour of each corner of each triangle.</summary>
    public static float[] Weights(Mesh mesh) => EngineCase.Floats(mesh.Indices.Select(index => mesh.Colors?[index] ?? default));

    // The plain quad, whose corners are the picture's. Turned with its camera, it faces two projections.
    private static EngineCase On(string name, Material material, float tilt = 0)
    {
        EngineCase plain = EngineCases.Quads.First();
        (Mesh mesh, Camera camera) = (plain.Subject.Mesh, plain.Scene.Camera);
        Vector3 Turned(Vector3 vector) => Vector3.Transform(vector, Quaternion.CreateFromAxisAngle(camera.Axes.Right, tilt));
        mesh = mesh with
        {
            Positions = Array.ConvertAll(mesh.Positions, Turned),
            Normals = Array.ConvertAll(mesh.Normals, Turned),
            Colors = material.Blend is { Source: BlendSource.VertexColors }
                ? [default, Vector3.UnitX, default, Vector3.UnitX] : null,
        };
        camera = camera with { Eye = Turned(camera.Eye), Target = Turned(camera.Target) };
        return new(name, plain.Scene with { Objects = [new(mesh, material)], Camera = camera }, plain.Settings);
    }
}
