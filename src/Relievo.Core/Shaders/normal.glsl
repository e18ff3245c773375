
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
    vec2 span = exp2(mip) / frame.surface.size;
    vec2 u = vec2(0.5 * span.x, 0.0);
    vec2 v = vec2(0.0, 0.5 * span.y);
    vec2 rise = vec2(
        reliefSmoothHeight(frame.surface, uv + u, mip) - reliefSmoothHeight(frame.surface, uv - u, mip),
        reliefSmoothHeight(frame.surface, uv + v, mip) - reliefSmoothHeight(frame.surface, uv - v, mip));
#if RELIEF_NEAREST
    // Tops are level, until a pixel holds several boxes.
    rise *= clamp(frame.surface.mip, 0.0, 1.0);
#endif
    return reliefSlopeNormal(frame, rise / span);
}

// Lights the sides of steps as sides. Normal maps and smoothing both miss walls that are one texel wide, though a ray sees
// their whole height; so where the cell's own normal is far from `smoothed`, and one of them is steep, the cell's wins.
// `mip` is the level at which `smoothed` was read: single cells say nothing about a pixel that holds many.
vec3 reliefWallNormal(ReliefFrame frame, vec2 uv, vec3 smoothed, float mip) {
    vec3 cell = reliefSlopeNormal(frame, reliefPatch(frame.surface, uv).xy);
    float apart = 1.0 - smoothstep(0.55, 0.8, dot(cell, smoothed));
    float steep = 1.0 - smoothstep(0.3, 0.5, min(dot(cell, frame.normal), dot(smoothed, frame.normal)));
    return normalize(mix(smoothed, cell, apart * steep * (1.0 - smoothstep(1.0, 2.5, mip))));
}

// Ambient occlusion for a material without a map of it: how far the hit lies under the mean of its surroundings,
// as wide as the relief is deep.
float reliefCavity(ReliefFrame frame, vec2 uv) {
    ReliefSurface surface = frame.surface;
    float thickness = (surface.range.y - surface.range.x) * reliefDepthOf(frame.surface);
    float texels = thickness * max(length(frame.gradientU) * surface.size.x, length(frame.gradientV) * surface.size.y);
    float under = reliefSample(surface, uv, max(log2(max(texels, 1.0)), surface.mip)) - reliefSample(surface, uv, surface.mip);
    return 1.0 / (1.0 + 5.0 * max(under, 0.0) * reliefDepthOf(frame.surface) / max(thickness, 1e-9));
}
