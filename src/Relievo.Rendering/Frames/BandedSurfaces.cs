namespace Relievo.Rendering;

/// <summary>Draws surfaces in pieces small enough for the system's watchdog on the GPU.</summary>
internal static class BandedSurfaces
{
    /// <summary>As the pass's own <c>Draw</c>, in the bands of <see cref="Device.InBands"/>.</summary>
    public static void DrawInBands(
        this SurfacePass surfaces, Device device, Viewpoint viewpoint, SurfaceOutput output = SurfaceOutput.Shaded,
        Action<ShaderProgram>? setUniforms = null) => device.InBands(
        () => surfaces.Draw(viewpoint, output, setUniforms),
        isCheap: surfaces.Settings.Technique is Technique.Flat or Technique.Normal or Technique.Displaced);
}
