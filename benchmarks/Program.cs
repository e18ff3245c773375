using Relievo;
using Relievo.Benchmarks;
using Relievo.Rendering;

var suites = new OrderedDictionary<string, Action<Bench>>
{
    ["cone"] = CostSuite.RunCone,
    ["exact"] = CostSuite.RunExact,
    ["sizes"] = CostSuite.RunSizes,
    ["layers"] = LayerSuite.Run,
    ["godot"] = GodotSuite.Run,
    ["curves"] = CurveSuite.Run,
    ["model"] = ModelSuite.Run,
    ["silhouettes"] = SilhouetteSuite.Run,
    ["bake"] = BakeSuite.Run,
    ["updates"] = UpdateSuite.Run,
    ["tracer"] = TracerSuite.Run,
};

const string Material = "--material=", Export = "--export=", Output = "--output=", CpuTime = "--cpu-time";
string[] chosen = [.. args.Where(arg => arg != CpuTime && !new[] { Material, Export, Output }.Any(option => Gives(arg, option)))];
if (!chosen.All(suites.ContainsKey))
{
    Console.Error.WriteLine($"""
        usage: dotnet run -c Release --project benchmarks -- [SUITE...] [OPTION...]
          SUITE            {string.Join(", ", suites.Keys)}; by default all
          {Material}PATH  a folder, zip, image or built-in; by default those under $RELIEVO_DATA or ../shared/data
          {Export}DIR     meter what `relievo export --for glsl --depth 0.05` wrote there, and by default run no suite
          {Output}DIR     write charts there, and each metered shader's disassembly with its counts
          {CpuTime}       count processor time rather than wall time, for a busy machine
        """);
    return 2;
}

try
{
    using var bench = new Bench(Values(Material), Values(Output).LastOrDefault(), args.Contains(CpuTime));
    Console.WriteLine(bench.Machine);
    Array.ForEach(Values(Export), folder => CostSuite.RunFolder(bench, folder));
    foreach (string name in chosen.Length + Values(Export).Length > 0 ? chosen : [.. suites.Keys])
    {
        suites[name](bench);
    }

    return 0;
}
catch (Exception failure) when (failure is InputException or GraphicsException or MeterException)
{
    Console.Error.WriteLine("error: " + failure.Message);
    return failure is InputException ? 2 : 1;
}

static bool Gives(string arg, string option) => arg.StartsWith(option, StringComparison.Ordinal);

string[] Values(string option) => [.. args.Where(arg => Gives(arg, option)).Select(arg => arg[option.Length..])];
