using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>The published schema, as an independent validator reads it, against the parser.</summary>
public sealed class SceneSchemaTests : IDisposable
{
    private static readonly string Published = Path.Combine(Repository.Root, "docs", "scene.schema.json");
    private static readonly Lazy<JsonSchema> Schema = new(() => JsonSchema.FromText(SceneFiles.Schema()));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ThePublishedSchemaIsTheParsers()
    {
        if (Environment.GetEnvironmentVariable("RELIEVO_WRITE_SCHEMA") == "1")
        {
            File.WriteAllText(Published, SceneFiles.Schema());
        }

        Assert.True(File.ReadAllText(Published) == SceneFiles.Schema(),
            "Run this test with RELIEVO_WRITE_SCHEMA=1 to update the schema.");
    }

    [Fact]
    public void TheManualNamesEveryKey()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "scenes.md"));
        Assert.All(Nodes(JsonNode.Parse(SceneFiles.Schema())!)
            .Where(node => node.Parent?.Parent is JsonObject && Key(node.Parent) == "properties"),
            key => Assert.Contains($"`{Key(key)}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public void StoredSavedAndExampleScenesAreValid()
    {
        string stored = SceneFileTests.WriteStored(_folder), examples = Path.Combine(Repository.Root, "examples");
        SceneFiles.Save(_folder["saved.json"], SceneFiles.Open(stored));
        Assert.All([stored, _folder["saved.json"], .. Directory.Exists(examples) ? Directory.GetFiles(examples, "*.json") : []],
            path => Assert.True(IsValid(Parse(File.ReadAllText(path)))));
    }

    [Fact]
    public void BothRefuseAMisspeltKeyAnywhere() => ForEachNode(node =>
    {
        if (node.Parent is JsonObject owner && owner != owner.Root["materials"])
        {
            owner[Key(node) + "x"] = node.DeepClone();
            Assert.Equal((false, false), (IsValid(owner.Root), Refusal(owner.Root) is null));
        }
    });

    [Theory]
    [InlineData("-1")]
    [InlineData("0")]
    [InlineData("1.5")]
    [InlineData("500")]
    [InlineData("null")]
    [InlineData("[1, 2, 3, 4]")]
    public void BothAgreeOnWhichNumbersFit(string replacement) => ForEachNode(node =>
    {
        if (node.GetValueKind() == JsonValueKind.Number)
        {
            (JsonNode root, string path) = (node.Root, node.GetPath());
            node.ReplaceWith(JsonNode.Parse(replacement));

            // A schema cannot compare one value with another.
            string? refusal = Refusal(root);
            bool relative = refusal is not null
                && new[] { "not later", "greater than", "not all 0", "in one place" }.Any(refusal.Contains);
            Assert.True(relative || IsValid(root) == refusal is null,
                $"{path} = {replacement}: {refusal ?? "only the parser takes it"}");
        }
    });

    private static string? Key(JsonNode node) => node.Parent is JsonObject ? node.GetPropertyName() : null;

    private static JsonNode Parse(string text) =>
        JsonNode.Parse(text, null,
            new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip })!;

    private static bool IsValid(JsonNode scene) => Schema.Value.Evaluate(JsonSerializer.SerializeToElement(scene)).IsValid;

    private static IEnumerable<JsonNode> Nodes(JsonNode node) =>
        ((node as JsonObject)?.Select(pair => pair.Value) ?? node as JsonArray ?? [])
            .SelectMany(child => Nodes(child!).Prepend(child!));

    private string? Refusal(JsonNode scene) =>
        Record.Exception(() => SceneFiles.Parse("scene", scene.ToJsonString(), _folder.Root)) is { } fault
            ? Assert.IsType<InputException>(fault).Message : null;

    private void ForEachNode(Action<JsonNode> check)
    {
        SceneFileTests.WriteStored(_folder);
        foreach (JsonNode stored in new[] { SceneFileTests.StoredText, SceneFileTests.AddedText }.Select(Parse))
        {
            foreach (int index in Enumerable.Range(0, Nodes(stored).Count()))
            {
                check(Nodes(stored.DeepClone()).ElementAt(index));
            }
        }
    }
}
