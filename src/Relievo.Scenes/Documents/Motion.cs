using System.Collections.Immutable;

namespace Relievo.Scenes;

/// <summary>The values, each a float or a Vector3, that some of an entry's keys take at one instant.</summary>
internal sealed record Keyframe(float Time, ImmutableDictionary<string, object> Values);

/// <summary>The keyframes of an object, light or camera, in order of time. They repeat after the last.</summary>
internal sealed record Motion(ImmutableArray<Keyframe> Keyframes, Interpolation Interpolation)
{
    public static Motion None { get; } = new([], Interpolation.Linear);

    public float Duration => Keyframes.IsEmpty ? 0 : Keyframes[^1].Time;

    /// <summary>Stops one key from moving.</summary>
    public Motion Without(string key) =>
        this with { Keyframes = [.. Keyframes.Select(frame => frame with { Values = frame.Values.Remove(key) })] };

    /// <summary>A key's value at an instant in seconds; null if no keyframe gives it.</summary>
    public float? NumberAt(string key, float time) => Sample<float>(key, time, number => [number])?[0];

    /// <inheritdoc cref="NumberAt"/>
    public Vector3? VectorAt(string key, float time) =>
        Sample<Vector3>(key, time, vector => [vector.X, vector.Y, vector.Z]) is float[] xyz ? new Vector3(xyz) : null;

    // Each key moves between the keyframes that give it, and passes over the others.
    private float[]? Sample<T>(string key, float time, Func<T, float[]> components)
    {
        Keyframe[] frames = [.. Keyframes.Where(frame => frame.Values.ContainsKey(key))];
        if (frames.Length == 0)
        {
            return null;
        }

        float[] times = [.. frames.Select(frame => frame.Time)];
        float[] values = [.. frames.SelectMany(frame => components((T)frame.Values[key]))];
        return Curve.Through(times, values, Interpolation).At(Curve.Loop(time, Duration));
    }
}
