using Relievo.Assets;
using Relievo.Export;

namespace Relievo.Viewer;

/// <summary>Exports what is on screen, on another thread, one export at a time.</summary>
internal sealed class BackgroundExport(Messages messages, Action<Action> post)
{
    private Task _running = Task.CompletedTask;

    public bool IsBusy => !_running.IsCompleted;

    public void Start(SceneDocument shown, EngineExport job)
    {
        messages.ClearError();
        messages.Note($"Exporting for {job.Target.Name}…");
        _running = Task.Run(() => Write(shown, job)).ContinueWith(export => post(() =>
        {
            // Whatever goes wrong must not cost the user their session.
            if (export.Exception?.GetBaseException() is Exception fault)
            {
                messages.Error(fault.Message);
                return;
            }

            export.Result.ForEach(messages.Log);
            messages.Saved(job.Folder);
        }), TaskScheduler.Default);
    }

    /// <summary>Lets an export end, so that its folder is not left half written.</summary>
    public void Finish() => _running.Wait();

    // The scene is loaded afresh, because the render thread moves its own copy's heights in place. Returns the export's notes.
    private List<string> Write(SceneDocument shown, EngineExport job)
    {
        LoadedScene scene = new SceneLoader().Load(shown);
        List<string> notes = [];
        job = job with { Inputs = scene.SourceFiles, Note = notes.Add, Warn = warning => post(() => messages.Warn(warning)) };
        job.Write(scene.At(), scene.Settings);
        return notes;
    }
}
