namespace Relievo;

/// <summary>Where a <see cref="ReliefRay"/> first meets the surface. The default value is a miss.</summary>
/// <param name="Found">Whether it meets the surface at all.</param>
/// <param name="T">The share of the ray before the hit, 0 to 1.</param>
/// <param name="Uv">The hit's texture coordinates, unwrapped like the ray's.</param>
/// <param name="Height">The ray's height there, which is the surface's unless the ray starts under it.</param>
public readonly record struct ReliefHit(bool Found, float T, Vector2 Uv, float Height);
