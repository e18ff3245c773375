namespace Relievo;

/// <summary>
/// The segment <c>Start + t × Delta</c>, t from 0 to 1, in (u, v, height). It may rise, stay level or fall, and start anywhere.
/// </summary>
/// <param name="Start">Texture coordinates, unwrapped, and a height: 0 is black and 1 is white.</param>
/// <param name="Delta">From the start to the end.</param>
public readonly record struct ReliefRay(Vector3 Start, Vector3 Delta)
{
    /// <summary>A view ray from white down to black, on which t is the depth below white.</summary>
    /// <param name="entryUv">Where the ray is at height 1.</param>
    /// <param name="uvPerDepth">How far it moves in texture space while it falls by one unit of height.</param>
    public ReliefRay(Vector2 entryUv, Vector2 uvPerDepth)
        : this(new Vector3(entryUv, 1), new Vector3(uvPerDepth, -1))
    {
    }

    /// <summary>The segment from one point of (u, v, height) to another.</summary>
    public static ReliefRay Between(Vector3 start, Vector3 end) => new(start, end - start);
}
