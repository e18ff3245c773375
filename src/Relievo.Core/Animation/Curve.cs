namespace Relievo;

/// <summary>How a value moves from one keyframe to the next.</summary>
internal enum Interpolation
{
    Linear,
    Smooth,
    Step,
}

/// <summary>
/// A keyframed value of any number of components, as glTF's animation samplers define it. It holds its first and last values
/// outside its keyframes. A smooth curve is a Hermite spline, and stores slope in, value and slope out for each keyframe.
/// </summary>
internal sealed class Curve(float[] times, float[] values, Interpolation interpolation)
{
    // The three rows of a smooth curve's keyframe.
    private const int SlopeIn = 0, KeyValue = 1, SlopeOut = 2;

    public int Components { get; } = values.Length / times.Length / (interpolation == Interpolation.Smooth ? 3 : 1);

    public float End => times[^1];

    /// <summary>
    /// A curve through bare values. A smooth one takes Fritsch and Butland's slopes, which never overshoot, so a value that is
    /// in range at each keyframe is in range between them. It eases in and out, unless it ends where it began.
    /// </summary>
    public static Curve Through(float[] times, float[] values, Interpolation interpolation)
    {
        if (interpolation != Interpolation.Smooth)
        {
            return new Curve(times, values, interpolation);
        }

        int size = values.Length / times.Length;
        int last = times.Length - 1;
        bool closed = last > 0 && values.AsSpan(0, size).SequenceEqual(values.AsSpan(last * size));
        var spline = new float[3 * values.Length];
        for (int key = 0; key <= last; key++)
        {
            for (int i = 0; i < size; i++)
            {
                // The harmonic mean of the secants on both sides, or 0 at a peak.
                float before = Secant(key - 1, i);
                float after = Secant(key, i);
                float slope = before * after > 0 ? 2 * before * after / (before + after) : 0;
                spline[(3 * key + SlopeIn) * size + i] = slope;
                spline[(3 * key + KeyValue) * size + i] = values[key * size + i];
                spline[(3 * key + SlopeOut) * size + i] = slope;
            }
        }

        return new Curve(times, spline, interpolation);

        // The slope from a keyframe to the next. Beyond its ends a closed curve repeats, and any other is level.
        float Secant(int key, int i)
        {
            if (key < 0 || key == last)
            {
                return closed ? Secant((key + last) % last, i) : 0;
            }

            return (values[(key + 1) * size + i] - values[key * size + i]) / (times[key + 1] - times[key]);
        }
    }

    /// <summary>Brings an instant into an animation that repeats. The end itself stays the end.</summary>
    public static float Loop(float time, float duration) =>
        duration > 0 && (time > duration || time < 0) ? time - MathF.Floor(time / duration) * duration : time;

    public float[] At(float time)
    {
        (int key, int next, float t) = Locate(time);
        var result = new float[Components];
        for (int i = 0; i < result.Length; i++)
        {
            if (interpolation == Interpolation.Smooth)
            {
                // The Hermite basis, as a smoothstep between the values plus what the two slopes add.
                float duration = times[next] - times[key];
                float from = Value(3 * key + KeyValue, i);
                float rise = Value(3 * next + KeyValue, i) - from;
                float slopes = (1 - t) * Value(3 * key + SlopeOut, i) - t * Value(3 * next + SlopeIn, i);
                result[i] = from + t * t * (3 - 2 * t) * rise + t * (1 - t) * duration * slopes;
            }
            else
            {
                // In this form a value that does not change stays the same to the bit, so its mesh is not posed again.
                result[i] = Value(key, i) + t * (Value(next, i) - Value(key, i));
            }
        }

        return result;
    }

    /// <summary>Reads four components as a rotation, which turns at a steady rate on a linear curve.</summary>
    public Quaternion RotationAt(float time)
    {
        (int key, int next, float t) = Locate(time);
        return Quaternion.Normalize(interpolation == Interpolation.Linear
            ? Quaternion.Slerp(AsRotation(values.AsSpan(4 * key)), AsRotation(values.AsSpan(4 * next)), t)
            : AsRotation(At(time)));

        static Quaternion AsRotation(ReadOnlySpan<float> xyzw) => new(xyzw[0], xyzw[1], xyzw[2], xyzw[3]);
    }

    private float Value(int row, int component) => values[row * Components + component];

    private (int Key, int Next, float Fraction) Locate(float time)
    {
        int found = Array.BinarySearch(times, time);
        int key = Math.Max(found >= 0 ? found : ~found - 1, 0);
        return time <= times[key] || key == times.Length - 1 || interpolation == Interpolation.Step
            ? (key, key, 0)
            : (key, key + 1, (time - times[key]) / (times[key + 1] - times[key]));
    }
}
