using System.Diagnostics;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Times frames on the device, with timer queries.</summary>
internal static class FrameTimer
{
    // A GPU needs some frames to reach its clock speed. A frame that takes all of the time allowed is measured once.
    private const int MaxFrames = 50;

    /// <summary>The milliseconds of the fastest of several frames, since all that disturbs a frame slows it.</summary>
    /// <param name="device">The context.</param>
    /// <param name="seconds">No further frame is started after so long.</param>
    /// <param name="draw">Draws one frame, with its shaders compiled and its maps uploaded already.</param>
    public static double Fastest(Device device, double seconds, Action draw)
    {
        GL gl = device.Gl;
        gl.Finish();
        uint query = gl.GenQuery();
        ulong best = ulong.MaxValue;
        int frames = 0;
        var clock = Stopwatch.StartNew();
        do
        {
            gl.BeginQuery(QueryTarget.TimeElapsed, query);
            draw();
            gl.EndQuery(QueryTarget.TimeElapsed);

            // This waits for the frame, so that no two overlap.
            gl.GetQueryObject(query, QueryObjectParameterName.Result, out ulong nanoseconds);
            best = Math.Min(best, nanoseconds);
            frames++;
        }
        while (frames < MaxFrames && clock.Elapsed.TotalSeconds < seconds);

        gl.DeleteQuery(query);
        return best / 1e6;
    }
}
