
// ---- Normals of the relief.

// The normal of a surface with this slope (dh/du, dh/dv). It holds under any stretch, shear or mirror of the UVs.
vec3 reliefSlopeNormal(ReliefFrame frame, vec2 slope) {
    return normalize(frame.normal - reliefDepthOf(frame.surface) * (slope.x * frame.gradientU + slope.y * frame.gradientV));
}

// The height at a mip level. Close up, slopes need all 16 bits, which not every filter gives.
float reliefSmoothHeight(ReliefSurface surface, vec2 uv, float mip) {
    if (mip < 1.0) {
        return reliefPatch(surface, uv).z;
    }
    return reliefSample(surface, uv, mip);
}

// A smooth normal for a material without a normal map: central differences of the height at a mip level.
vec3 reliefDerivedNormal(ReliefFrame frame, vec2 hit, float mip) {
    vec2 uv = reliefInTile(hit);
    vec2 texelSize = exp2(mip) / frame.surface.size;
    vec2 halfU = vec2(0.5 * texelSize.x, 0.0);
    vec2 halfV = vec2(0.0, 0.5 * texelSize.y);
    vec2 rise = vec2(
        reliefSmoothHeight(frame.surface, uv + halfU, mip) - reliefSmoothHeight(frame.surface, uv - halfU, mip),
        reliefSmoothHeight(frame.surface, uv + halfV, mip) - reliefSmoothHeight(frame.surface, uv - halfV, mip));
#if RELIEF_NEAREST
    // Tops are level, until a pixel holds several boxes.
    rise *= clamp(frame.surface.mip, 0.0, 1.0);
#endif
    return reliefSlopeNormal(frame, rise / texelSize);
}

// Shades the sides of steps as sides. Normal maps and smoothing both miss walls that are one texel wide, though a ray sees their
// whole height. So where the cell's own normal is far from `smoothed`, and one of the two is steep, the cell's is taken.
// `mip` is the level at which `smoothed` was read.
vec3 reliefWallNormal(ReliefFrame frame, vec2 uv, vec3 smoothed, float mip) {
    vec3 cellNormal = reliefSlopeNormal(frame, reliefPatch(frame.surface, uv).xy);
    // This rises from 0 to 1 as the two normals go from 37 to 57 degrees apart.
    float disagreement = 1.0 - smoothstep(0.55, 0.8, dot(cellNormal, smoothed));
    // This does so as the steeper of them tilts from 60 to 73 degrees.
    float steepness = 1.0 - smoothstep(0.3, 0.5, min(dot(cellNormal, frame.normal), dot(smoothed, frame.normal)));
    // One cell says nothing about a pixel that holds many, so it fades out as the pixel grows from 2 to 6 texels wide.
    float nearness = 1.0 - smoothstep(1.0, 2.5, mip);
    return normalize(mix(smoothed, cellNormal, disagreement * steepness * nearness));
}

// A hit that lies 1 / this of the relief's thickness under its surroundings gets half of the ambient light.
#define RELIEF_CAVITY_STRENGTH 5.0

// Ambient occlusion for a material without a map of it. It darkens by how far the hit lies under the mean height around it,
// which is read from the mip level whose texels are as wide as the relief is thick.
float reliefCavity(ReliefFrame frame, vec2 uv) {
    ReliefSurface surface = frame.surface;
    float thickness = (surface.range.y - surface.range.x) * reliefDepthOf(surface);
    float texelsPerMetre = max(length(frame.gradientU) * surface.size.x, length(frame.gradientV) * surface.size.y);
    float meanMip = max(log2(max(thickness * texelsPerMetre, 1.0)), surface.mip);
    float underMean = max(reliefSample(surface, uv, meanMip) - reliefSample(surface, uv, surface.mip), 0.0);
    return 1.0 / (1.0 + RELIEF_CAVITY_STRENGTH * underMean * reliefDepthOf(surface) / max(thickness, 1e-9));
}
