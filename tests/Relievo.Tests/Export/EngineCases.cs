namespace Relievo.Tests;

/// <summary>The cases that every engine draws.</summary>
internal static class EngineCases
{
    private static readonly Lazy<Material> Cobbles = new(BakedCobbles);

    public static RenderSettings Small { get; } = Stage.Plain with { Width = 192, Height = 128 };

    public static Camera Perspective { get; } = Stage.Looking(55, 25, 0.5f);

    public static Camera Orthographic { get; } = Stage.Looking(60, -40, 3) with { OrthographicHeight = 0.4f };

    /// <summary>
    /// A plain quad, and one with mirrored and stretched UVs, under both cameras; then a ramp that needs all 16 bits.
    /// </summary>
    public static IEnumerable<EngineCase> Quads
    {
        get
        {
            var plain = new Sheet(Cobbles.Value);
            Sheet mirrored = plain with { ToUv = Matrix3x2.CreateScale(-2, 0.5f) * Matrix3x2.CreateRotation(0.5f) };
            yield return On(plain, "plain-perspective", Perspective);
            yield return On(plain, "plain-orthographic", Orthographic);
            yield return On(mirrored, "mirrored-perspective", Perspective);
            yield return On(mirrored, "mirrored-orthographic", Orthographic);

            // With 8 bits it would be four steps of 13 mm.
            HeightField ramp = TestFields.Of(1024, 64, (x, _) => 32768 + x);
            yield return On(new Sheet(new Material { Height = ramp, Depth = 3.2f }), "ramp", Perspective);
        }
    }

    /// <summary>The options of the exact technique.</summary>
    public static IEnumerable<EngineCase> Options
    {
        get
        {
            Material hills = TestMaterials.Hills;
            Camera atBorder = Stage.Looking(60, -60, 0.6f, new Vector3(0.4f, 0, 0));
            yield return On(new Sheet(hills with { Level = 0.3f, Tiling = new(3, 1.5f) }), "pyramid", Orthographic,
                Small with { Acceleration = Acceleration.Pyramid, Shadows = ShadowMode.Hard });
            yield return On(new Sheet(hills with { Edges = EdgeMode.Discard }), "discard", atBorder,
                Small with { Shadows = ShadowMode.Off });
        }
    }

    /// <summary>Every other technique, against the preview.</summary>
    public static IEnumerable<EngineCase> Techniques =>
        Enum.GetValues<Technique>().Where(technique => technique < Technique.Exact)
        .Select(technique => On(new Sheet(TestMaterials.Hills), Names.Of(technique), Perspective,
            Small with { Technique = technique, Layers = Layers.Between(3, 7), Bisections = 2 }) with
        { Sheet = null });

    /// <summary>All that any engine can draw.</summary>
    public static IEnumerable<EngineCase> Common => [.. Quads, .. Options, .. Techniques, Distance, Lit, Mapped, .. Boxes];

    /// <summary>Square texels: their hits, and their walls, shadows and colours, which are finer than the height.</summary>
    public static IEnumerable<EngineCase> Boxes
    {
        get
        {
            var material = new Material { Height = TestFields.Noise(16, 16), Filter = TexelFilter.Nearest, Tiling = new(2) };
            yield return On(new Sheet(material), "boxes", Perspective);
            material = material with { Color = Stage.Map(32, (x, y) => new Vector3((x + y) % 2 == 0 ? 0.9f : 0.4f)) };
            yield return new("boxes-lit",
                new Sheet(material) { Size = 2 }.Seen(Perspective, Stage.Sun(35, 70)) with { Sky = Night },
                Small with { Technique = Technique.Cone }, Shows.Lit);
        }
    }

    /// <summary>A floor that runs far enough for its relief to fade, against the preview.</summary>
    public static EngineCase Distance => On(new Sheet(TestMaterials.Hills), "distance", Stage.Looking(68, 0, 1),
        Small with { Lod = true, LodThreshold = 4, LodBand = 4 }) with
    { Sheet = null };

    /// <summary>The cone technique, against the tracer.</summary>
    public static EngineCase Cone => Quads.First() with { Name = "cone", Settings = Small with { Technique = Technique.Cone } };

    /// <summary>A triplanar corner, and four layers by a mask and two by vertex colours, against the preview.</summary>
    public static IEnumerable<EngineCase> Stacks
    {
        get
        {
            Material hills = TestMaterials.Hills with { Tiling = new(2), ColorFactor = new(0.1f, 0.7f, 0.1f) };
            Material[] more = [.. new[] { 0.05f, 0.9f, 0.3f }.Select((green, index) =>
                hills with { Tiling = new(1.5f + index), Depth = 0.03f + 0.02f * index, ColorFactor = new(0.5f, green, 0.1f) })];
            PixelImage<byte> mask = Stage.Map(8, (x, y) => new Vector3(x < 4 ? 1 : 0, y < 4 ? 1 : 0, x + y > 9 ? 1 : 0)).Image;
            EngineCase masked = On(new Sheet(hills), "masked", Perspective) with { Sheet = null };
            Mesh quad = masked.Subject.Mesh;
            Material splat = hills with { Blend = new(more) { Mask = mask } };
            yield return Wearing("masked", quad, splat);
            yield return Wearing("painted", quad with { Colors = [Vector3.Zero, Vector3.Zero, Vector3.UnitX, Vector3.UnitX] },
                hills with { Blend = new(more[..1]) { Source = BlendSource.VertexColors } });
            yield return Wearing("triplanar",
                quad with { Normals = [.. quad.Normals.Select(_ => Vector3.Normalize(new(0.6f, 1, 0.7f)))] },
                hills with { Mapping = MappingMode.Triplanar });
            EngineCase lit = Wearing("masked-lit", quad, splat);
            yield return lit with { Shows = Shows.Lit, Scene = lit.Scene with { Lights = [Stage.Sun(20, 100)], Sky = Night } };

            EngineCase Wearing(string name, Mesh mesh, Material material) =>
                masked with { Name = name, Scene = masked.Scene with { Objects = [new(mesh, material)] } };
        }
    }

    /// <summary>The plain quad and its camera, a kilometre from the world's origin.</summary>
    public static EngineCase Far
    {
        get
        {
            // Positions there are multiples of 2⁻¹⁴ m. The camera is too, so that it is the same one.
            var offset = new Vector3(768, 0, -640);
            Camera near = Perspective with { Eye = Perspective.Eye + offset - offset };
            EngineCase item = On(new Sheet(TestMaterials.Hills), "far", near);
            return item with { Offset = offset };
        }
    }

    /// <summary>Three materials with relief and one without, silhouettes, a mirrored copy, and shadows between objects.</summary>
    public static EngineCase Yard
    {
        get
        {
            Material clay = TestMaterials.Hills with { Name = "clay", Depth = 0.08f, ColorFactor = new(0.8f, 0.3f, 0.1f) };
            Material paint = new() { Name = "paint", Color = Stage.Map(4, (x, y) => new Vector3((x + y) % 2, 0.2f, 0.8f)) };
            (Mesh cube, Mesh cylinder) = (BuiltInMeshes.Create("cube"), BuiltInMeshes.Create("cylinder"));
            SceneObject[] objects =
            [
                new Sheet(TestMaterials.Hills with { Name = "floor", ColorFactor = new(0.3f) }) { Size = 6 }.Placed,
                Stand(cylinder, clay, 0.6f, -0.8f) with { Silhouettes = true },
                Stand(cylinder, clay, -0.4f, 0.9f) with { Silhouettes = true },
                Stand(cube, clay with { Name = "moss", ColorFactor = new(0.05f, 0.3f, 0.05f), Tiling = new(2) }, 0.4f, 0.2f),
                Stand(cube, paint, 0.3f, -0.28f),
            ];
            return new("yard", new Scene { Objects = objects, Camera = Stage.Looking(62, 10, 2.8f) }, Small with { Lod = true },
                Shows.Demo);

            static SceneObject Stand(Mesh mesh, Material material, float size, float x) => new(mesh, material)
            {
                Transform = Matrix4x4.CreateScale(size, MathF.Abs(size), MathF.Abs(size)) * Matrix4x4.CreateRotationY(x)
                    * Matrix4x4.CreateTranslation(x, MathF.Abs(size) / 2, 0),
            };
        }
    }

    /// <summary>Bricks under a low sun.</summary>
    public static EngineCase Lit => new("lit",
        new Sheet(TestMaterials.Get("bricks")) { Size = 2 }.Seen(Perspective, Stage.Sun(20, 100)) with { Sky = Night },
        Small, Shows.Lit);

    /// <summary>A normal map that leans every way, and holes, on mirrored UVs, without depth write.</summary>
    public static EngineCase Mapped
    {
        get
        {
            Material material = TestMaterials.Hills with
            {
                Depth = 0.1f,
                ColorFactor = new Vector3(0.6f),
                Normal = Stage.Map(128, (x, y) => Vector3.Normalize(new Vector3(Wave(x), Wave(y), 2)) / 2 + new Vector3(0.5f)),
                Opacity = Stage.Map(128, (x, y) => new Vector3(Wave(x) * Wave(y) > 0.7f ? 0 : 1)),
                DoubleSided = true,
            };
            var sheet = new Sheet(material) { Size = 2, ToUv = Matrix3x2.CreateScale(-1, 1) * Matrix3x2.CreateRotation(0.5f) };
            Scene scene = sheet.Seen(Perspective, Stage.Sun(20, 100)) with { Sky = Night };
            return new("mapped", scene, Small with { DepthWrite = false }, Shows.Lit);

            static float Wave(int texel) => float.SinPi(texel / 16f);
        }
    }

    /// <summary>A curved mesh with hard rims, stretched and turned, and an open one.</summary>
    public static IEnumerable<EngineCase> Silhouettes =>
    [
        new("column", new Scene
        {
            Objects =
            [
                new(BuiltInMeshes.Create("cylinder"), TestMaterials.Hills with { Depth = 0.1f })
                {
                    Transform = Matrix4x4.CreateScale(1.2f, 0.8f, 1) * Matrix4x4.CreateRotationZ(0.3f),
                },
            ],
            Camera = Stage.Looking(65, 30, 2.4f),
        }, Small with { Silhouettes = true }),
        new("slab",
            new Sheet(TestMaterials.Hills with { Depth = 0.15f }) { Size = 1 }.Seen(Orthographic with { OrthographicHeight = 1 }),
            Small with { Silhouettes = true }),
    ];

    private static Sky Night => new() { Intensity = 0 };

    // Every target exports these four times, so their cones are baked once.
    private static Material BakedCobbles()
    {
        Material cobbles = TestMaterials.Get("cobbles");
        var field = new HeightField(cobbles.Height.Width, cobbles.Height.Height, cobbles.Height.Samples.ToArray());
        var beams = new Lazy<PixelImage<byte>>(() => BeamBaker.Bake(field, EdgeMode.Wrap).Image);
        field.Stored = (bound, _) => bound == SkipData.Beams ? beams.Value : null;
        return new Material { Height = field, Depth = cobbles.Depth };
    }

    // The quad's corners are the picture's. Chromium's software rasteriser rounds any others to a sixteenth of a pixel, which
    // moves every ray off its pixel's centre, and so some of them to the other side of an occlusion edge.
    private static EngineCase On(Sheet sheet, string name, Camera camera, RenderSettings? settings = null)
    {
        Vector3[] corners = Array.ConvertAll<Vector2, Vector3>([new(0, 0), new(0, 1), new(1, 1), new(1, 0)], corner =>
        {
            (Vector3 origin, Vector3 direction) =
                camera.RayThrough(corner * new Vector2(Small.Width, Small.Height), Small.Width, Small.Height);
            return (origin - direction * (origin.Y / direction.Y)) with { Y = 0 };
        });
        Mesh quad = sheet.Placed.Mesh with
        {
            Positions = corners,
            Uvs = Array.ConvertAll(corners, corner => Vector2.Transform(new Vector2(corner.X, corner.Z), sheet.ToUv)),
        };
        return new(name, sheet.Seen(camera) with { Objects = [new(quad, sheet.Material)] }, settings ?? Small) { Sheet = sheet };
    }
}
