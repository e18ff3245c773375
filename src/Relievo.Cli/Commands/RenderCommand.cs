using System.CommandLine;
using Relievo.Assets;
using Relievo.Rendering;
using Relievo.Scenes;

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
            Description = "A .png or .jpg picture, a .pfm of raw floats, or an animated .apng. With --frames, the other "
                + "formats get a file for each frame, numbered at the end of the name or in place of #.",
        };
        command.Options.Add(output);
        var options = new SceneOptions { Groups = OptionGroups.StillScene | OptionGroups.Film };
        options.AddTo(command);

        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(output)!;
            bool isRaw = PictureOutput.ExtensionOf(path) == ".pfm";

            // The driver takes about as long to start as the files take to load.
            Task<LoadedScene> loading = Task.Run(() => options.Read(parsed).Load(Terminal.Note, Terminal.Warn));
            using GraphicsContext context = ContextAfter(loading);
            using var renderer = new SceneRenderer(context.GetProcAddress) { Warn = Terminal.WarnOnce };
            if (!isRaw)
            {
                renderer.WarmUp();
            }

            LoadedScene scene = loading.GetAwaiter().GetResult();
            var film = new Film(scene.Timeline);

            using var pictures = new PictureOutput(path, film.Frames, film.FramesPerSecond, InputImages.PathsOf(scene));
            for (int frame = 0; frame < (film.Frames ?? 1); frame++)
            {
                Scene instant = film[frame];
                if (film.Frames is int frames)
                {
                    Terminal.Progress($"frame {frame + 1} of {frames}", (double)frame / frames);
                }

                Terminal.Result(pictures.TakesValues
                    ? pictures.Add(renderer.RenderValues(instant, scene.Settings))
                    : pictures.Add(renderer.RenderImage(instant, scene.Settings)));
            }

            Terminal.Result(pictures.Finish());
        });
        return command;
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
