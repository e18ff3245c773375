using System.Text.Json.Nodes;

namespace Relievo.Reports;

/// <summary>A comparison for scripts. docs/compare.md describes the format; within a version, keys are only added.</summary>
internal static class ComparisonJson
{
    private const int Version = 1;

    public static JsonObject Of(Comparison comparison, string name)
    {
        (RenderSettings settings, Camera camera) = (comparison.Settings, comparison.Scene.Camera);
        return new JsonObject
        {
            ["version"] = Version,
            ["input"] = name,
            ["device"] = new JsonObject { ["name"] = comparison.Device, ["software"] = comparison.IsSoftware },
            ["frame"] = new JsonObject
            {
                ["width"] = settings.Width,
                ["height"] = settings.Height,
                ["samples"] = settings.Samples,
                ["shadows"] = Names.Of(settings.Shadows),
                ["lod"] = settings.Lod,
                ["eye"] = new JsonArray(camera.Eye.X, camera.Eye.Y, camera.Eye.Z),
                ["target"] = new JsonArray(camera.Target.X, camera.Target.Y, camera.Target.Z),
                ["fov"] = camera.FieldOfView,
                ["ortho"] = camera.OrthographicHeight,
            },
            ["materials"] = JsonOutput.Array(comparison.Materials, material => new JsonObject
            {
                ["name"] = material.Name,
                ["width"] = material.Height.Width,
                ["height"] = material.Height.Height,
                ["depth"] = material.Depth,
            }),
            ["techniques"] = JsonOutput.Array(comparison.Techniques, Describe),
            ["sweep"] = JsonOutput.Array(comparison.Sweep, Describe),
            ["toleranceSweep"] = JsonOutput.Array(comparison.ToleranceSweep, Describe),
            ["silhouettes"] = JsonOutput.Array(comparison.Silhouettes, Describe),
            ["advice"] = new JsonObject
            {
                ["maxWrongPercent"] = comparison.MaxWrongPercent,
                ["rankedBy"] = comparison.IsSoftware ? "gpuCost" : "milliseconds",
                ["cheapest"] = comparison.Cheapest is { } cheapest ? Describe(cheapest) : null,
                ["occlusionLayers"] = comparison.Meets(comparison.Occlusion) ? comparison.Occlusion.Settings.Layers.Max : null,
                ["coneTolerance"] = comparison.Meets(comparison.Cone) ? comparison.Cone.Settings.Tolerance : null,
                ["text"] = JsonOutput.Array(ComparisonAdvice.Lines(comparison), line => line),
            },
            ["warnings"] = JsonOutput.Array(comparison.Warnings, line => line),
        };
    }

    private static JsonObject Describe(Measurement row) => new()
    {
        ["label"] = row.Label,
        ["technique"] = Names.Of(row.Technique),
        ["layers"] = row.IsLayered ? row.Settings.Layers.ToString() : null,
        ["accel"] = row.Technique == Technique.Exact ? Names.Of(row.Settings.Acceleration) : null,
        ["tolerance"] = row.Technique == Technique.Cone ? row.Settings.Tolerance : null,
        ["options"] = row.Options,
        ["pixels"] = row.Pixels,
        ["wrongPixels"] = row.WrongPixels,
        ["wrongPercent"] = Math.Round(row.WrongPercent, 7),
        ["wrongOutlinePixels"] = row.WrongOutlinePixels,
        ["fetches"] = Math.Round(row.MeanFetches, 3),
        ["mostFetches"] = row.MostFetches,
        ["gpuCost"] = row.GpuCost is double cost ? Math.Round(cost, 3) : null,
        ["milliseconds"] = Math.Round(row.Milliseconds, 4),
        ["bytes"] = new JsonObject
        {
            ["height"] = row.Memory.Height,
            ["acceleration"] = row.Memory.Acceleration,
            ["geometry"] = row.Memory.Geometry,
        },
        ["triangles"] = row.Triangles,
    };
}
