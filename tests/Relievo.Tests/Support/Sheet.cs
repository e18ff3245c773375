namespace Relievo.Tests;

/// <summary>
/// A flat quad whose texture space is known in closed form, so that each pixel's true hit follows from the camera and the C#
/// tracer alone. It faces +y before <see cref="Transform"/>.
/// </summary>
internal sealed record Sheet(Material Material)
{
    private readonly ReliefTracer _tracer =
        new(Material.Height, Material.Edges == EdgeMode.Wrap ? EdgeMode.Wrap : EdgeMode.Clamp) { Filter = Material.Filter };

    /// <summary>The side of the square, which is centred on the origin.</summary>
    public float Size { get; init; } = 4;

    /// <summary>From (x, z) to the mesh's UVs.</summary>
    public Matrix3x2 ToUv { get; init; } = Matrix3x2.CreateTranslation(0.5f, 0.5f);

    public Matrix4x4 Transform { get; init; } = Matrix4x4.Identity;

    public SceneObject Placed
    {
        get
        {
            Vector2[] corners = [.. new Vector2[] { new(-1, -1), new(-1, 1), new(1, 1), new(1, -1) }.Select(c => c * Size / 2)];
            var mesh = new Mesh
            {
                Positions = [.. corners.Select(corner => new Vector3(corner.X, 0, corner.Y))],
                Normals = [.. corners.Select(_ => Vector3.UnitY)],
                Uvs = [.. corners.Select(corner => Vector2.Transform(corner, ToUv))],
                Indices = [0, 1, 2, 0, 2, 3],
            };
            return new SceneObject(mesh, Material) { Transform = Transform };
        }
    }

    public Vector2 Texels => new(Material.Height.Width, Material.Height.Height);

    public Scene Seen(Camera camera, params Light[] lights) =>
        new() { Objects = [Placed], Camera = camera, Lights = lights.Length > 0 ? lights : [Light.DefaultSun] };

    /// <summary>Where a pixel's ray meets the polygon, and how (u, v, height) changes over a metre of it.</summary>
    public SheetRay Ray(Camera camera, (int X, int Y) pixel, RenderSettings settings)
    {
        (Vector3 origin, Vector3 direction) =
            camera.RayThrough(new Vector2(pixel.X + 0.5f, pixel.Y + 0.5f), settings.Width, settings.Height);
        Matrix4x4.Invert(Transform, out Matrix4x4 toSheet);
        Vector3 normal = Vector3.Normalize(new Vector3(toSheet.M12, toSheet.M22, toSheet.M32));
        Vector3 entry =
            origin + direction * (Vector3.Dot(Transform.Translation - origin, normal) / Vector3.Dot(direction, normal));

        // Far from the origin a float has few bits left for the place in the tile, so whole tiles are set aside in double.
        double x = (double)entry.X * toSheet.M11 + (double)entry.Y * toSheet.M21 + (double)entry.Z * toSheet.M31 + toSheet.M41;
        double z = (double)entry.X * toSheet.M13 + (double)entry.Y * toSheet.M23 + (double)entry.Z * toSheet.M33 + toSheet.M43;
        double u = (x * ToUv.M11 + z * ToUv.M21 + ToUv.M31) * Material.Tiling.X;
        double v = (x * ToUv.M12 + z * ToUv.M22 + ToUv.M32) * Material.Tiling.Y;
        Vector2 tiles = Material.Edges == EdgeMode.Wrap ? new Vector2((float)Math.Floor(u), (float)Math.Floor(v)) : default;
        var uv = new Vector2((float)(u - tiles.X), (float)(v - tiles.Y));
        float rise = Vector3.Dot(direction, normal);
        Vector3 along = Vector3.TransformNormal(direction - normal * rise, toSheet);
        Vector2 across = Vector2.TransformNormal(new Vector2(along.X, along.Z), ToUv) * Material.Tiling;

        // From behind, a double-sided sheet's relief sinks away from the eye too.
        return new SheetRay(entry, direction, tiles, new Vector3(uv, Material.Level ?? Material.Height.Top),
            new Vector3(across, -MathF.Abs(rise) / Material.Depth), MathF.Abs(rise));
    }

    /// <summary>The true first hit, in texture space and in the world.</summary>
    public (Vector3 Uvh, Vector3 Position) Hit(SheetRay ray)
    {
        (float enter, float leave) = ((1 - ray.Uvh.Z) / ray.Velocity.Z, (-0.001f - ray.Uvh.Z) / ray.Velocity.Z);
        float travel = float.Lerp(enter, leave, Trace(new(ray.Uvh + ray.Velocity * enter, ray.Velocity * (leave - enter))).T);
        return (ray.Uvh + ray.Velocity * travel + new Vector3(ray.Tiles, 0), ray.Entry + ray.Direction * travel);
    }

    public ReliefHit Trace(ReliefRay ray) => _tracer.Trace(ray);

    /// <summary>The share of the drawn pixels whose hit lies more than a texel from the true one.</summary>
    public double WrongShare(Camera camera, RenderSettings? settings = null)
    {
        settings ??= Stage.Plain;
        PixelImage<float> drawn = Stage.Values(Seen(camera), ViewKind.Uv, settings);
        return drawn.Covered().Share(pixel =>
            !(((drawn.Vector(pixel) - Hit(Ray(camera, pixel, settings)).Uvh).AsVector2() * Texels).Length() <= 1));
    }

    /// <summary>The share of the drawn pixels whose position lies more than a millimetre from the true hit's.</summary>
    public double MisplacedShare(Camera camera, RenderSettings? settings = null)
    {
        settings ??= Stage.Plain;
        PixelImage<float> drawn = Stage.Values(Seen(camera), ViewKind.Position, settings);
        return drawn.Covered().Share(pixel =>
            !(Vector3.Distance(drawn.Vector(pixel), Hit(Ray(camera, pixel, settings)).Position) <= 1e-3f));
    }
}

internal readonly record struct SheetRay(
    Vector3 Entry, Vector3 Direction, Vector2 Tiles, Vector3 Uvh, Vector3 Velocity, float Cosine);
