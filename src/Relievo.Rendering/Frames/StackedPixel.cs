using System.Runtime.CompilerServices;

namespace Relievo.Rendering;

/// <summary>One pixel's ray and hit on a triplanar or blended material, in the world. Its truth is the C# cast.</summary>
internal readonly record struct StackedPixel(SceneObject Placed, Vector3 Origin, Vector3 Hit)
{
    private static readonly ConditionalWeakTable<SceneObject, MeshTracer> Tracers = [];

    /// <summary>The true hit beside the drawn one, or null if the ray crosses no polygon.</summary>
    public StackedCast? Cast()
    {
        MeshTracer tracer = Tracers.GetValue(Placed, placed => new MeshTracer(placed));
        MeshHit truth = tracer.Cast(Origin, Hit - Origin);
        if (tracer.StackRayOf(truth, Origin, Hit - Origin) is not (StackRay ray, float toPolygon))
        {
            return null;
        }

        // Every projection of a layer has the same scale, but only the one that faces the surface shows it whole.
        int projections = ray.Surface.Stack.Projections;
        float speed = 0;
        for (int sheet = truth.Layer * projections; sheet < (truth.Layer + 1) * projections; sheet++)
        {
            speed = MathF.Max(speed, (ray.UvRate(sheet) * ray.Surface.Texels).Length());
        }

        return new StackedCast(ray, Vector3.Distance(Hit, Origin) - toPolygon, truth.Distance - toPolygon, speed);
    }

    /// <inheritdoc cref="StackedCast.Error"/>
    public float Error() => Cast()?.Error ?? HitErrors.WrongCoverage;
}

/// <summary>Two hits on one ray.</summary>
/// <param name="Ray">The ray, in the frame of the point where it crosses the polygon.</param>
/// <param name="Drawn">The technique's hit, in metres along it.</param>
/// <param name="True">The true hit.</param>
/// <param name="TexelsPerMetre">How many texels of the true hit's layer a metre of the ray crosses.</param>
internal readonly record struct StackedCast(StackRay Ray, float Drawn, float True, float TexelsPerMetre)
{
    /// <summary>How far the hit lies from the true one, in texels across the surface.</summary>
    public float Error => MathF.Abs(Drawn - True) * TexelsPerMetre;
}
