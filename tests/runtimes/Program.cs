// A game's use of the core package, in the C# 9 that Unity compiles. .ci/check-runtimes runs it on each runtime.
//   Program EXPORT record FILE    writes the hits
//   Program EXPORT check FILE     fails unless they are those in the file
//   Program EXPORT casts FILE     the same, without generating and baking
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Numerics;
using System.Runtime.InteropServices;
using Relievo;

const int RayCount = 20_000;
Material material = ExportedRelief.Load(args[0]);
uint state = 1;
var exact = new List<float>();
var rounded = new List<float>();

// Rays in texture space use only correctly rounded operations, so their hits have the same bits everywhere.
foreach (EdgeMode edges in new[] { EdgeMode.Wrap, EdgeMode.Clamp, EdgeMode.Discard })
{
    var tracer = new ReliefTracer(material.Height, edges);
    ReliefRay[] rays = Enumerable.Range(0, RayCount)
        .Select(_ => new ReliefRay(new Vector2(Uniform(), Uniform()), new Vector2(Uniform() - 0.5f, Uniform() - 0.5f))).ToArray();
    var hits = new ReliefHit[RayCount];
    tracer.Trace(rays, hits);
    Require(hits.SequenceEqual(rays.Select(tracer.Trace)), "a batch differs from single rays");
    Require(hits.Count(hit => hit.Found) > RayCount / 2, "most rays miss");
    exact.AddRange(hits.SelectMany(hit => new[] { hit.Found ? hit.T : -1, hit.Uv.X, hit.Uv.Y, hit.Height }));
}

// In the world, each runtime's own matrices round a little differently.
var wall = new Mesh(
    new Vector3[] { new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0) }, Enumerable.Repeat(Vector3.UnitZ, 4).ToArray(),
    new Vector2[] { new(0, 1), new(1, 1), new(1, 0), new(0, 0) }, new[] { 0, 1, 2, 0, 2, 3 });
var caster = new MeshTracer(new SceneObject(wall, material));
for (int shot = 0; shot < 100; shot++)
{
    caster.Transform = Matrix4x4.CreateRotationY(shot) * Matrix4x4.CreateTranslation(Uniform(), 0, Uniform());
    Vector3 gun = Vector3.Transform(new Vector3(0.5f, 0.5f, 2), caster.Transform);
    Vector3 aim = Vector3.Transform(new Vector3(Uniform(), Uniform(), 0), caster.Transform);
    MeshHit hit = caster.Cast(gun, aim - gun);
    Require(hit.Found, "a shot at the wall misses");
    rounded.Add(hit.Distance);
}

// Changed heights are followed.
var follower = new ReliefTracer(material.Height);
material.Height.Update(new TexelRegion(0, 0, 64, 64), new ushort[64 * 64]);
Require(follower.Trace(new ReliefRay(new Vector2(0.03f), Vector2.Zero)).Height < 1e-6f, "an update is not followed");

// The rest of the package must agree too: the generators, and the bakers behind a shader.
if (args[1] != "casts")
{
    rounded.Add((float)BuiltInMaterials.Create("bricks").Height.Samples.ToArray().Average(sample => sample / 65535.0));
    rounded.Add(BuiltInMeshes.Create("sphere").Positions.Average(position => Math.Abs(position.X)));
    foreach (Technique technique in new[] { Technique.Exact, Technique.Cone })
    {
        var shader = new PortableShader(material, new RenderSettings { Technique = technique });
        rounded.Add(shader.Source.Length);
        rounded.AddRange(shader.Textures.Select(texture => (float)texture.Image.Samples.Average(sample => sample / 255.0)));
    }
}

float[] results = exact.Concat(rounded).ToArray();
if (args[1] == "record")
{
    File.WriteAllBytes(args[2], MemoryMarshal.AsBytes(results.AsSpan()).ToArray());
    return;
}

float[] recorded = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(args[2])).ToArray();
for (int i = 0; i < results.Length; i++)
{
    Require(Math.Abs(results[i] - recorded[i]) <= (i < exact.Count ? 0 : 1e-4), $"result {i} is {results[i]}, not {recorded[i]}");
}

Console.WriteLine($"runtimes: the same hits on {RuntimeInformation.FrameworkDescription}");

// A generator of its own, since runtimes need not share one.
float Uniform() => ((state = state * 1664525 + 1013904223) >> 8) / 16777216f;

static void Require(bool holds, string otherwise)
{
    if (!holds)
    {
        Console.Error.WriteLine($"runtimes: on {RuntimeInformation.FrameworkDescription}, {otherwise}");
        Environment.Exit(1);
    }
}
