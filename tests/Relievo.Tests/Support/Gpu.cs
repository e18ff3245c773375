using System.Collections.Concurrent;
using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>Runs test code on the one thread that holds a real OpenGL context.</summary>
internal static class Gpu
{
    private static readonly BlockingCollection<Task> Work = Start();
    private static GraphicsContext? _context;
    private static Device? _device;
    private static string _whyMissing = "";

    public static void Run(Action<Device> work) => Run(device =>
    {
        work(device);
        return 0;
    });

    public static T Run<T>(Func<Device, T> work)
    {
        var task = new Task<T>(() =>
        {
            Repository.Require(_device is not null, _whyMissing);
            return work(_device!);
        }, TaskCreationOptions.RunContinuationsAsynchronously);
        Work.Add(task);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>For devices and renderers of a test's own, inside <see cref="Run{T}"/>.</summary>
    public static nint GetProcAddress(string name) => _context!.GetProcAddress(name);

    private static BlockingCollection<Task> Start()
    {
        var work = new BlockingCollection<Task>();
        new Thread(() =>
        {
            try
            {
                _context = GraphicsContext.CreateHidden();
                _device = new Device(_context.GetProcAddress);
            }
            catch (GraphicsException missing)
            {
                _whyMissing = missing.Message;
            }

            foreach (Task task in work.GetConsumingEnumerable())
            {
                task.RunSynchronously();
            }
        })
        { IsBackground = true }.Start();
        return work;
    }
}
