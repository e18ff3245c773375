using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class KeyframeTests
{
    private static readonly Dictionary<string, (Func<Scene, object?> Read, object Halfway)> Moving = new()
    {
        ["objects.position"] = (scene => scene.Objects[0].Transform, Matrix4x4.CreateTranslation(0, 2, 0)),
        ["objects.rotation"] = (scene => scene.Objects[0].Transform, Matrix4x4.CreateRotationY(float.DegreesToRadians(2))),
        ["objects.scale"] = (scene => scene.Objects[0].Transform, Matrix4x4.CreateScale(2)),
        ["lights.position"] = (scene => scene.Lights[0].Position, new Vector3(0, 2, 0)),
        ["lights.direction"] = (scene => scene.Lights[0].Direction, new Vector3(0, 2, 0)),
        ["lights.color"] = (scene => scene.Lights[0].Color, new Vector3(0, 2, 0)),
        ["lights.intensity"] = (scene => scene.Lights[0].Intensity, 2f),
        ["camera.eye"] = (scene => scene.Camera.Eye, new Vector3(0, 2, 0)),
        ["camera.target"] = (scene => scene.Camera.Target, new Vector3(0, 2, 0)),
        ["camera.fov"] = (scene => scene.Camera.FieldOfView, 2f),
        ["camera.ortho"] = (scene => scene.Camera.OrthographicHeight, 2f),
    };

    // From the schema, so that a key which keyframes gain cannot be read and then ignored.
    public static TheoryData<string, string> Keys()
    {
        JsonNode sections = JsonNode.Parse(SceneFiles.Schema())!["properties"]!;
        TheoryData<string, string> keys = [];
        foreach (string section in new[] { "objects", "lights", "camera" })
        {
            JsonNode entry = sections[section]!["items"] ?? sections[section]!;
            JsonObject keyframe = entry["properties"]!["keyframes"]!["items"]!["properties"]!.AsObject();
            keys.AddRange([.. keyframe.Where(key => key.Key != "time").Select(key => (section, key.Key))]);
        }

        return keys;
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void EveryKeyOfAKeyframeIsHalfwayAtHalfTime(string section, string key)
    {
        (Func<Scene, object?> read, object halfway) = Moving[$"{section}.{key}"];
        string Value(int y) => halfway is float || key == "scale" ? $"{y}" : $"[0, {y}, 0]";
        string Keyframes(string of) => of != section ? ""
            : $$""" "keyframes": [{ "time": 0, "{{key}}": {{Value(1)}} }, { "time": 2, "{{key}}": {{Value(3)}} }] """;
        string text = $$"""
            {
              "version": 1,
              "objects": [{ "mesh": "cube", {{Keyframes("objects")}} }],
              "lights": [{ "kind": "spot", {{Keyframes("lights")}} }],
              "camera": { {{Keyframes("camera")}} }
            }
            """;

        Assert.Equal(halfway, read(new SceneLoader().Load(SceneFiles.Parse("moving.json", text, folder: null)).At(1)));
    }
}
