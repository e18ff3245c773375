using static Relievo.ReliefShaders;

namespace Relievo.Rendering;

/// <summary>What a pass writes for each hit. The values are those of OUTPUT in <c>surface.frag</c>.</summary>
internal enum SurfaceOutput
{
    /// <summary>Radiance.</summary>
    Shaded,

    /// <summary>A shadow map's texel: the distance and the object.</summary>
    Caster,

    /// <summary>The hit's uv, position, fetches or level of detail.</summary>
    Hit,

    /// <summary>The shading normal.</summary>
    Normal,

    /// <summary>The first light's visibility.</summary>
    Shadow,

    /// <summary>The four images of <see cref="PixelRays"/>.</summary>
    Ray,

    /// <summary>The ray's point at one chosen fetch of the search.</summary>
    Visit,
}

/// <summary>How the hit is found. The values are those of GEOMETRY in <c>surface.frag</c>.</summary>
internal enum SurfaceGeometry
{
    /// <summary>By a search behind the mesh's own polygon.</summary>
    Polygon,

    /// <summary>By a search from prism to prism of the shell.</summary>
    Shell,

    /// <summary>By rasterising real triangles.</summary>
    Displaced,

    /// <summary>By rasterising the cut sides of real geometry.</summary>
    Walls,
}

/// <summary>
/// The variant of <c>surface.frag</c> for one draw. Compiling one takes a software rasteriser a second or two, so whatever
/// cannot change a pass's output is left out, and more objects share each program.
/// </summary>
/// <param name="Device">The context.</param>
/// <param name="Pass">The pass, with its scene prepared.</param>
/// <param name="Drawable">The object.</param>
/// <param name="Geometry">How the hit is found.</param>
/// <param name="Output">What is written.</param>
/// <param name="IsClipped">Whether the viewpoint has a clip plane.</param>
internal sealed record SurfaceVariant(
    Device Device, SurfacePass Pass, Drawable Drawable, SurfaceGeometry Geometry, SurfaceOutput Output, bool IsClipped)
{
    private const string ConservativeDepth = "GL_ARB_conservative_depth";

    private Material Material => Drawable.Material;

    private bool IsLit => Output is SurfaceOutput.Shaded or SurfaceOutput.Shadow;

    private bool InShell => Geometry == SurfaceGeometry.Shell;

    private bool ReadsMaps => Output is SurfaceOutput.Shaded or SurfaceOutput.Normal || Material.Opacity is not null;

    // Only the exact search reads a pyramid, so cone stepping gives way to it while the heights change.
    private Technique Technique => Drawable switch
    {
        { HasRelief: false } => Technique.Normal,
        { Search.Skip: SkipData.Pyramid } => Technique.Exact,
        _ => Pass.Settings.Technique,
    };

    private bool MovesHit => Geometry is SurfaceGeometry.Polygon or SurfaceGeometry.Shell && Technique.Moves();

    private bool WritesDepth => MovesHit && (Pass.Settings.DepthWrite || InShell || Output == SurfaceOutput.Caster);

    // Whether every hit lies behind its fragment, so that a hidden fragment's hit is hidden too.
    private bool DepthOnlyGrows => WritesDepth && !IsClipped && (InShell || Material.Offsets.Highest <= 0);

    private bool UsesConservativeDepth => DepthOnlyGrows && Device.Supports(ConservativeDepth) && !Device.IsSoftware;

    private bool UsesDepthCopy => WritesDepth && Device.IsSoftware && Output == SurfaceOutput.Shaded && Pass.Drawables.Count > 1;

    private bool MayDiscard =>
        Geometry is SurfaceGeometry.Shell or SurfaceGeometry.Walls
        || Material.Edges == EdgeMode.Discard
        || Material.Opacity is not null
        || Pass.Scene.Water is not null
        || IsClipped
        || UsesDepthCopy;

    private string VertexFile => Geometry switch
    {
        SurfaceGeometry.Polygon => "polygon.vert",
        SurfaceGeometry.Shell => "shell.vert",
        _ => "displaced.vert",
    };

    /// <summary>Makes the variant's program the one in use, and sets the uniforms that depend on the variant.</summary>
    public ShaderProgram Use()
    {
        RenderSettings settings = Pass.Settings with
        {
            Technique = Technique,
            Shadows = IsLit ? Pass.Settings.Shadows : ShadowMode.Off,
        };
        string header = (UsesConservativeDepth ? Device.Enable(ConservativeDepth) : "") + LibraryDefines(settings) + OwnDefines();
        ShaderProgram program = Device.Program(VertexFile, "surface.frag", header).Use();
        program.SetAll(Uniforms(Material, settings));
        program.Set("depthOnlyGrows", DepthOnlyGrows);
        return program;
    }

    private string LibraryDefines(RenderSettings settings) =>
        Drawable.Search.Defines
        + Defines(settings, Material.Edges, Material.Filter)
        + StackDefines(Material)
        + (Drawable.Shell is null ? "" : CreasesDefine(Pass.HasCreases));

    private string OwnDefines() =>
        (ReadsMaps ? Drawable.Maps.Defines : MaterialTextures.NoMaps)
        + (IsLit ? Pass.Lighting.Defines : "")
        + Define("STACK_DISPLACED", Material.IsStacked && Pass.Settings.Technique == Technique.Displaced)
        + Define("SHELL_ATTRIBUTES", ReadsMaps && Drawable.Shell is { HasAttributes: true })
        + Define("GEOMETRY", (int)Geometry)
        + Define("OUTPUT", (int)Output)
        + Define("SHADING", IsLit ? (int)Pass.Settings.Shading : 0)
        + Define("GRID", Output == SurfaceOutput.Shaded && Pass.Settings.Grid)
        + Define("UNLIT", Pass.Settings.Technique == Technique.Flat)
        + Define("HAS_RELIEF", Drawable.HasRelief)
        + Define("DEPTH_WRITE", WritesDepth)
        + Define("CONSERVATIVE_DEPTH", UsesConservativeDepth)
        + Define("TEST_DEPTH_COPY", UsesDepthCopy)
        + Define("RAY_MAY_RISE", IsClipped && MovesHit)
        + Define("MAY_DISCARD", MayDiscard)
        + Define("HARDWARE_ANISOTROPY", MapTexture.HasAnisotropy(Device));
}
