namespace Relievo.Rendering;

/// <summary>What a pass writes for each hit; the values are those of <c>surface.frag</c>.</summary>
internal enum SurfaceOutput
{
    Shaded,
    Caster,
    Hit,
    Normal,
    Shadow,
    Ray,
    Visit,
}

/// <summary>How the hit is found; the values are those of <c>surface.frag</c>.</summary>
internal enum SurfaceGeometry
{
    Polygon,
    Shell,
    Displaced,
    Walls,
}

/// <summary>
/// Picks the variant of <c>surface.frag</c> for an object. Compiling one takes a software rasteriser a second or two, so
/// whatever cannot change a pass's output is left out, and more objects share each program.
/// </summary>
internal static class SurfaceVariant
{
    private const string ConservativeDepth = "GL_ARB_conservative_depth";

    public static ShaderProgram Program(
        Device device, SurfacePass pass, Drawable drawable, SurfaceGeometry geometry, SurfaceOutput output,
        RenderSettings settings,
        bool clipped)
    {
        Material material = drawable.Material;
        bool stackDisplaced = material.IsStacked && settings.Technique == Technique.Displaced;
        bool lit = output is SurfaceOutput.Shaded or SurfaceOutput.Shadow, unlit = settings.Technique == Technique.Flat;
        bool hasRelief = material.HasRelief && material.Glass is null, inShell = geometry == SurfaceGeometry.Shell;
        settings = settings with
        {
            Technique = !hasRelief ? Technique.Normal
                : drawable.Search.Skip == SkipData.Pyramid ? Technique.Exact
                : settings.Technique,
            Shadows = lit ? settings.Shadows : ShadowMode.Off,
        };

        bool moves = geometry <= SurfaceGeometry.Shell && settings.Technique.Moves();
        bool writesDepth = moves && (settings.DepthWrite || inShell || output == SurfaceOutput.Caster);
        bool onlySinks = writesDepth && !clipped && (inShell || material.Offsets.Highest <= 0);
        bool promises = onlySinks && device.Supports(ConservativeDepth) && !device.IsSoftware;
        bool testsItself = writesDepth && device.IsSoftware && output == SurfaceOutput.Shaded && pass.Drawables.Count > 1;
        bool mayDiscard = inShell || geometry == SurfaceGeometry.Walls || material.Edges == EdgeMode.Discard
            || material.Opacity is not null || pass.Scene.Water is not null || clipped || testsItself;
        bool readsMaps = output is SurfaceOutput.Shaded or SurfaceOutput.Normal || material.Opacity is not null;

        string header = (promises ? $"#extension {ConservativeDepth} : enable\n" : "")
            + drawable.Search.Defines
            + ReliefShaders.Defines(settings, material.Edges, material.Filter)
            + (readsMaps ? drawable.Maps.Defines : MaterialTextures.NoMaps)
            + (lit ? pass.Lighting.Defines : "")
            + (drawable.Shell is null ? "" : ReliefShaders.Define("RELIEF_SHELL_CREASES", pass.HasCreases))
            + string.Concat(ReliefShaders.StackOptions(material).Select(option => ReliefShaders.Define(option.Name, option.Value)))
            + ReliefShaders.Define("STACK_DISPLACED", stackDisplaced)
            + ReliefShaders.Define("SHELL_ATTRIBUTES", readsMaps && drawable.Shell is { HasAttributes: true })
            + ReliefShaders.Define("GEOMETRY", (int)geometry)
            + ReliefShaders.Define("OUTPUT", (int)output)
            + ReliefShaders.Define("SHADING", lit ? (int)settings.Shading : 0)
            + ReliefShaders.Define("GRID", output == SurfaceOutput.Shaded && settings.Grid)
            + ReliefShaders.Define("UNLIT", unlit)
            + ReliefShaders.Define("HAS_RELIEF", hasRelief)
            + ReliefShaders.Define("DEPTH_WRITE", writesDepth)
            + ReliefShaders.Define("DEPTH_ONLY_SINKS", promises)
            + ReliefShaders.Define("OWN_DEPTH_TEST", testsItself)
            + ReliefShaders.Define("MAY_RISE", clipped && moves)
            + ReliefShaders.Define("MAY_DISCARD", mayDiscard)
            + ReliefShaders.Define("HARDWARE_ANISOTROPY", MapTexture.HasAnisotropy(device));
        string vertexFile = geometry == SurfaceGeometry.Polygon ? "polygon.vert" : inShell ? "shell.vert" : "displaced.vert";
        ShaderProgram program = device.Program(vertexFile, "surface.frag", header).Use();
        program.Set("onlySinks", onlySinks);
        return program;
    }
}
