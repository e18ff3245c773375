using System.Runtime.ExceptionServices;

namespace Relievo.Assets;

/// <summary>A parallel loop that fails as a plain one would.</summary>
internal static class Concurrently
{
    /// <summary>
    /// Starts the items in order, on at most <paramref name="threads"/> threads. Of the failures, the lowest item's is thrown,
    /// unwrapped, so that a bad file gives the same message on every run.
    /// </summary>
    public static void For(int count, Action<int> body, int threads = int.MaxValue)
    {
        var failures = new ExceptionDispatchInfo?[count];
        int lastTaken = -1;
        int TakeItem() => Interlocked.Increment(ref lastTaken);

        Parallel.For(0, Math.Min(Math.Min(threads, count), Environment.ProcessorCount), _ =>
        {
            for (int item = TakeItem(); item < count; item = TakeItem())
            {
                try
                {
                    body(item);
                }
                catch (Exception error)
                {
                    failures[item] = ExceptionDispatchInfo.Capture(error);

                    // No further item is started.
                    Interlocked.Exchange(ref lastTaken, count);
                }
            }
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
    }
}
