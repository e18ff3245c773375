using Relievo.Assets;

namespace Relievo.Benchmarks;

/// <summary>What the exported GLSL costs a GPU, by the meter, against a stock shader.</summary>
internal static class CostSuite
{
    private const string Ratio = "0.00×", Share = "0.00%";

    public static void RunCone(Bench bench)
    {
        var table = new Table(
            "`cone` with a tolerance of one texel, against stock 8-32.", "Material",
            ("stock's cost", "0"), ("stock wrong", Share), ("search", Ratio), ("wrong", Share),
            ("stock wrong at that cost", Share), ("registers", "0"), ("with fade", Ratio), ("fade and soft shadow", Ratio),
            ("registers", "0"));
        foreach ((string name, Trial trial) in bench.Trials)
        {
            MeteredShader library = trial.Library(Technique.Cone);
            (Score stock, Score search, Score lit) = (trial.Stock(), trial.Run(library.Search()), trial.Run(library.Shadowed()));
            table.Add(
                name, stock.Reading.Cost, stock.Wrong, search.Ratio, search.Wrong, trial.StockCosting(search).Wrong,
                search.Reading.Registers, trial.Run(library.Faded()).Ratio, lit.Ratio, lit.Reading.Registers);
            bench.Profile($"cone-{name}", search.Reading);
            bench.Profile($"cone-shadow-{name}", lit.Reading);
        }

        table.Summarise();
    }

    public static void RunExact(Bench bench)
    {
        var table = new Table(
            "`exact`, against stock 8-32.", "Material",
            ("search", Ratio), ("wrong", "0.000%"), ("registers", "0"), ("without gather", Ratio), ("wrong", "0.000%"),
            ("registers", "0"), ("by the pyramid", Ratio), ("with fade", Ratio), ("fade and soft shadow", Ratio));
        foreach ((string name, Trial trial) in bench.Trials)
        {
            MeteredShader library = trial.Library(Technique.Exact);
            MeteredShader pyramid = trial.Library(new RenderSettings { Acceleration = Acceleration.Pyramid });
            (Score search, Score plain) = (trial.Run(library.Search()), trial.Run(library.Define("RELIEF_GATHER", 0).Search()));
            Score lit = trial.Run(library.Shadowed());
            table.Add(
                name, search.Ratio, search.Wrong, search.Reading.Registers, plain.Ratio, plain.Wrong, plain.Reading.Registers,
                trial.Run(pyramid.Search()).Ratio, trial.Run(library.Faded()).Ratio, lit.Ratio);
            bench.Profile($"exact-{name}", search.Reading);
            bench.Profile($"exact-no-gather-{name}", plain.Reading);
            bench.Profile($"exact-shadow-{name}", lit.Reading);
        }

        table.Summarise();
    }

    /// <summary>With level of detail, cost should follow the pixels on the screen and not the texels in the map.</summary>
    public static void RunSizes(Bench bench)
    {
        const int Large = 4096;
        var table = new Table(
            $"The cost of a {Large}² copy over the original's, both with the fade.", "Material",
            ("`cone`", Ratio), ("`exact`", Ratio));
        foreach ((Material material, (string name, Trial original)) in bench.Materials.Zip(bench.Trials))
        {
            var copy = new Trial(bench.Meter, HeightField.FromFunction(Large, Large, uv => material.Height.Sample(uv)));
            table.Add(name, Growth(Technique.Cone), Growth(Technique.Exact));

            double Growth(Technique technique) => Cost(copy, technique) / Cost(original, technique);
        }

        table.Summarise();

        static double Cost(Trial trial, Technique technique) => trial.Run(trial.Library(technique).Faded()).Reading.Cost;
    }

    /// <summary>Meters the files of an export, as they are: edit its relief.glsl to try an idea.</summary>
    public static void RunFolder(Bench bench, string folder)
    {
        MeteredShader library = MeteredShader.Read(folder);
        PixelImage<byte> bytes = ImageFiles.LoadData(Path.Combine(folder, "relief_height.png"));
        ushort[] heights = [.. bytes.Samples.Chunk(bytes.Channels).Select(texel => (ushort)(texel[0] << 8 | texel[1]))];
        var trial = new Trial(bench.Meter, new HeightField(bytes.Width, bytes.Height, heights));
        var table = new Table(
            $"Instructions a wave for {folder}.", "Shader",
            ("vector", "0"), ("texture", "0.0"), ("registers", "0"), ("cost", "0"), ("against stock", Ratio),
            ("wrong", "0.000%"));
        Add("stock 8-32", trial.Stock());
        Add("stock 256", trial.Stock(256, 256));
        Add("search", trial.Run(library.Search()));
        Add("with fade", trial.Run(library.Faded()));
        Add("with shadow", trial.Run(library.Define("RELIEF_LOD", 0).Shadowed()));
        Add("with fade and shadow", trial.Run(library.Shadowed()));

        void Add(string name, Score score)
        {
            Reading reading = score.Reading;
            table.Add(name, reading.Vector, reading.Texture, reading.Registers, reading.Cost, score.Ratio, score.Wrong);
            bench.Profile($"{Path.GetFileName(Path.TrimEndingDirectorySeparator(folder))}-{name.Replace(' ', '-')}", reading);
        }
    }
}
