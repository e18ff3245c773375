using System.Collections.Immutable;

namespace Relievo.Assets;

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

    /// <summary>The entry as it is at an instant. Each key moves between the keyframes that give it.</summary>
    public T Apply<T>(T entry, IEnumerable<Key<T>> keys, float time)
    {
        foreach (Key<T> key in keys)
        {
            Keyframe[] frames = [.. Keyframes.Where(frame => frame.Values.ContainsKey(key.Name))];
            if (frames.Length > 0)
            {
                float[] values = [.. frames.SelectMany(frame =>
                    frame.Values[key.Name] is Vector3 v ? [v.X, v.Y, v.Z] : new[] { (float)frame.Values[key.Name] })];
                float[] value =
                    Curve.Through([.. frames.Select(frame => frame.Time)], values, Interpolation).At(Curve.Loop(time, Duration));
                entry = key.Set(entry, value.Length == 3 ? new Vector3(value) : value[0]);
            }
        }

        return entry;
    }
}
