using Relievo;
using Relievo.Benchmarks;
using Relievo.Rendering;

var suites = new OrderedDictionary<string, Action<Bench>>
{
    ["fetches"] = FetchSuite.Run,
    ["frames"] = FrameSuite.RunSearch,
    ["shaded"] = FrameSuite.RunShaded,
    ["silhouettes"] = SilhouetteSuite.Run,
    ["bake"] = BakeSuite.Run,
    ["updates"] = UpdateSuite.Run,
    ["tracer"] = TracerSuite.Run,
};

const string Material = "--material=", CpuTime = "--cpu-time";
string[] chosen = [.. args.Where(arg => arg != CpuTime && !arg.StartsWith(Material, StringComparison.Ordinal))];
if (!chosen.All(suites.ContainsKey))
{
    Console.Error.WriteLine($"""
        usage: dotnet run -c Release --project benchmarks -- [SUITE...] [{Material}PATH...] [{CpuTime}]
          SUITE       {string.Join(", ", suites.Keys)}; by default all
          --material  a folder, zip, image or built-in; by default those in $RELIEVO_DATA/materials or ../shared/data/materials
          {CpuTime}  count processor time rather than wall time, for a busy machine
        """);
    return 2;
}

try
{
    using var bench = new Bench(
        [.. args.Where(arg => arg.StartsWith(Material, StringComparison.Ordinal)).Select(arg => arg[Material.Length..])],
        args.Contains(CpuTime));
    Console.WriteLine(bench.Machine);
    foreach (string name in chosen.Length > 0 ? chosen : [.. suites.Keys])
    {
        suites[name](bench);
    }

    return 0;
}
catch (Exception failure) when (failure is InputException or GraphicsException)
{
    Console.Error.WriteLine("error: " + failure.Message);
    return failure is InputException ? 2 : 1;
}
