namespace Relievo.Rendering;

/// <summary>What one pixel's search was given and what it found, in the height field's (u, v, height).</summary>
/// <param name="Drawable">The object that was hit.</param>
/// <param name="Ray">The ray, from where it enters the relief to the relief's bottom. In a shell, its tangent at the hit.</param>
/// <param name="Hit">The technique's hit.</param>
/// <param name="Fetches">The texture instructions that it took.</param>
/// <param name="Limits">The island that a clamped ray keeps to.</param>
/// <param name="TexelsPerMetre">The height map's density on the surface.</param>
internal readonly record struct PixelRay(
    Drawable Drawable, ReliefRay Ray, Vector3 Hit, int Fetches, Vector4 Limits, float TexelsPerMetre)
{
    /// <summary>For a triplanar or blended material, which has no one texture space, the ray and the hit in the world.</summary>
    public StackedPixel? Stacked { get; init; }

    /// <summary>The ray's true first hit, by the C# tracer.</summary>
    public Vector3 TrueHit()
    {
        ReliefHit hit = ReliefTracer.Of(Drawable.Material).TraceWithin(Ray, Limits);
        return Ray.Start + Ray.Delta * (hit.Found ? hit.T : 1);
    }

    /// <summary>How far the hit lies from the true one, in texels across the texture.</summary>
    public float Error()
    {
        Material material = Drawable.Material;
        if (!material.HasRelief)
        {
            return 0;
        }

        var texels = new Vector2(material.Height.Width, material.Height.Height);
        return Stacked is { } stacked ? stacked.Error() : ((TrueHit() - Hit).AsVector2() * texels).Length();
    }
}

/// <summary>The ray and the hit of each pixel of a frame.</summary>
/// <param name="drawables">What was drawn.</param>
/// <param name="images">
/// Those of <c>OUTPUT_RAY</c>: (hit, object's id), (start, fetches), (velocity, texels a metre), and the limits.
/// </param>
/// <param name="viewpoint">From where.</param>
/// <param name="positions">The hits in the world, if any material is triplanar or blended.</param>
internal sealed class PixelRays(
    IReadOnlyList<Drawable> drawables, PixelImage<float>[] images, Viewpoint viewpoint, PixelImage<float>? positions)
{
    private readonly Vector3 _eye = viewpoint.Eye;

    public PixelRay? this[int x, int y]
    {
        get
        {
            var hit = new Vector4(images[0][x, y]);
            int id = (int)hit.W;
            if (id == 0)
            {
                return null;
            }

            var start = new Vector4(images[1][x, y]);
            var velocity = new Vector4(images[2][x, y]);
            var limits = new Vector4(images[3][x, y]);
            Drawable drawable = drawables[id - 1];
            float metresToBottom = MathF.Max((drawable.Material.Height.Bottom - start.Z) / velocity.Z, 0);
            var ray = new ReliefRay(start.AsVector3(), velocity.AsVector3() * metresToBottom);
            return new PixelRay(drawable, ray, hit.AsVector3(), Fetches: (int)start.W, limits, TexelsPerMetre: velocity.W)
            {
                Stacked = drawable.Material.IsStacked ? Stacked(drawable.Placed, new Vector3(positions![x, y])) : null,
            };
        }
    }

    // The ray is taken through the hit and not the pixel's centre, which the rasteriser misses by up to a 256th of a pixel.
    private StackedPixel Stacked(SceneObject placed, Vector3 hit) => new(
        placed, viewpoint.IsOrthographic ? hit - viewpoint.Forward * Vector3.Dot(hit - _eye, viewpoint.Forward) : _eye, hit);
}
