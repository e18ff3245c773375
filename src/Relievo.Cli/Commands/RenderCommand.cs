using System.CommandLine;
using Relievo.Assets;
using Relievo.Rendering;

namespace Relievo.Cli;

internal static class RenderCommand
{
    public static Command Create()
    {
        var command = new Command("render", "Draw a material, model or scene to a file. It needs no display and no GPU.");
        var output = new Option<string>("--output", "-o")
        {
            Required = true,
            HelpName = "FILE",
            Description = "A .png or .jpg picture, a .pfm of raw floats, or with --frames an animated .apng.",
        };
        var frames = new Option<int?>("--frames")
        {
            HelpName = "N",
            Description = "Draw N frames of the scene's motion, or of a turntable if nothing moves. Unless the output is an "
                + ".apng they are numbered files, in place of # if the name has any.",
        };
        var rate = new Option<float?>("--fps")
        {
            HelpName = "N",
            Description = "Frames a second. By default the frames cover the motion once; a turntable has 24.",
        };
        var turntable = new Option<bool>("--turntable") { Description = "With --frames, go round a moving scene too." };
        Array.ForEach<Option>([output, frames, rate, turntable], command.Options.Add);
        var options = new SceneOptions(command);

        command.SetAction(parsed =>
        {
            (string path, int? count) = (parsed.GetValue(output)!, parsed.GetValue(frames));
            (float? fps, bool turns) = (parsed.GetValue(rate), parsed.GetValue(turntable));
            Check(path, count, fps, turns);

            // The driver takes about as long to start as the files take to load.
            Task<LoadedScene> loading = Task.Run(() => options.Load(parsed));
            using GraphicsContext context = ContextAfter(loading);
            LoadedScene scene = loading.GetAwaiter().GetResult();
            Film? film = count is int length ? new Film(scene, length, fps, turns) : null;

            using var pictures = new PictureOutput(path, count, film?.FramesPerSecond ?? 1, scene.SourceFiles);
            using var renderer = new SceneRenderer(context.GetProcAddress) { Warn = Terminal.WarnOnce };
            for (int frame = 0; frame < (count ?? 1); frame++)
            {
                Scene instant = film?[frame] ?? scene.At();
                Terminal.Progress(film is null ? "" : $"frame {frame + 1} of {count}");
                Terminal.Result(pictures.TakesValues
                    ? pictures.Add(renderer.RenderValues(instant, scene.Settings))
                    : pictures.Add(renderer.RenderImage(instant, scene.Settings)));
            }

            Terminal.Result(pictures.Finish());
        });
        return command;
    }

    private static void Check(string path, int? frames, float? rate, bool turntable)
    {
        bool animated = PictureOutput.ExtensionOf(path) == ".apng";
        string? fault = frames is < 1 or > Film.MostFrames ? $"--frames takes 1 to {Film.MostFrames}, not {frames}."
            : rate is not (null or (>= 0.01f and <= 1000)) ? $"--fps takes 0.01 to 1000, not {rate}."
            : frames is null && (animated || turntable || rate is not null) ? "an animation needs its length. Add --frames N."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    // A fault in the input is reported before a missing driver: it is the one that the user can mend at once.
    private static GraphicsContext ContextAfter(Task loading)
    {
        try
        {
            return GraphicsContext.CreateHidden();
        }
        catch (GraphicsException)
        {
            loading.GetAwaiter().GetResult();
            throw;
        }
    }
}
