
// ---- From the world to texture space. "World" is any Euclidean space in metres; view space serves as well.

uniform float reliefDepth; // from white to black, along the normal
uniform float reliefLevel; // the height that lies on the polygon
uniform vec2 reliefFade;   // in pixels of parallax: where relief ends, and the width of the band above that

// Rays flatter than this (89.8 degrees) are tilted to it, which keeps every segment finite.
#define RELIEF_MIN_COSINE 0.004
// The filtered search takes one sample for this many pixels. Fewer would pass over the tops and darken the surface.
#define RELIEF_PIXELS_PER_SAMPLE 1.0

// A point of the polygon, and how the world maps to texture space there.
struct ReliefFrame {
    vec2 uv;
    vec3 normal;     // unit, towards the eye's side
    vec3 gradientU;  // the inverse Jacobian: a step d along the surface moves u by dot(gradientU, d)
    vec3 gradientV;
    vec4 limits;     // with RELIEF_CLAMP, the rectangle (min uv, max uv) that rays keep to; narrow it for a tile of an atlas
    float pixelSize; // in metres
    float mip;       // of the height map
    float filtered;  // 0 close up, 1 where a few filtered samples look the same as the full search
    float strength;  // 1 close up, 0 where plain normal mapping looks the same
};

// The shorter axis of the ellipse that a pixel covers: its area over the longer one, which does not cancel when it is thin.
float reliefMinorAxis(vec3 a, vec3 b) {
    float aa = dot(a, a);
    float bb = dot(b, b);
    float major = 0.5 * (aa + bb) + length(vec2(0.5 * (aa - bb), dot(a, b)));
    return length(cross(a, b)) * inversesqrt(max(major, 1e-30));
}

// The frame from known gradients. dPdx and dPdy are the screen derivatives of the position.
ReliefFrame reliefFrame(vec2 uv, vec3 normal, vec3 gradientU, vec3 gradientV, vec3 dPdx, vec3 dPdy) {
    ReliefFrame frame;
    frame.uv = uv;
    frame.normal = normal;
    frame.gradientU = gradientU - normal * dot(gradientU, normal);
    frame.gradientV = gradientV - normal * dot(gradientV, normal);
    frame.limits = vec4(0.0, 0.0, 1.0, 1.0);
    frame.pixelSize = max(reliefMinorAxis(dPdx, dPdy), 1e-12);
    frame.mip = 0.0;
    frame.filtered = 0.0;
    frame.strength = 1.0;
#if RELIEF_LOD
    vec3 texelsX = vec3(vec2(dot(gradientU, dPdx), dot(gradientV, dPdx)) * reliefSize, 0.0);
    vec3 texelsY = vec3(vec2(dot(gradientU, dPdy), dot(gradientV, dPdy)) * reliefSize, 0.0);
    frame.mip = log2(max(reliefMinorAxis(texelsX, texelsY), 1.0));

    // The relief's thickness on the screen bounds its parallax from every direction, so a head-on view keeps its shadows.
    float pixels = reliefDepth * (max(reliefRange.y, reliefLevel) - min(reliefRange.x, reliefLevel)) / frame.pixelSize;
    // Above 16 pixels or so, the filtered samples would cost more than the exact search.
    frame.filtered = min(clamp(frame.mip, 0.0, 1.0), 1.0 - smoothstep(14.0, 22.0, pixels));
    frame.strength = smoothstep(reliefFade.x, reliefFade.x + max(reliefFade.y, 1e-3), pixels);
#endif
    return frame;
}

// The frame from screen derivatives alone, for meshes that carry no gradients. It needs no tangents.
ReliefFrame reliefFrameFromDerivatives(vec2 uv, vec3 normal, vec3 dPdx, vec3 dPdy, vec2 dUVdx, vec2 dUVdy) {
    // The basis dual to (dPdx, dPdy). Its sign cancels, so mirrored UVs and flipped screens need no special case.
    vec3 alongX = cross(dPdy, normal);
    vec3 alongY = cross(normal, dPdx);
    float area = dot(dPdx, alongX);
    float scale = abs(area) > 1e-30 ? 1.0 / area : 0.0;
    return reliefFrame(
        uv, normal, (alongX * dUVdx.x + alongY * dUVdy.x) * scale, (alongX * dUVdx.y + alongY * dUVdy.y) * scale, dPdx, dPdy);
}

// How u, v and height change over one metre of a direction.
vec3 reliefVelocity(ReliefFrame frame, vec3 direction) {
    return vec3(
        dot(frame.gradientU, direction), dot(frame.gradientV, direction), dot(frame.normal, direction) / max(reliefDepth, 1e-9));
}

// Keeps a point half a texel inside the frame's limits, beyond which a neighbour's texels would blend in.
vec2 reliefConfine(ReliefFrame frame, vec2 uv) {
#if RELIEF_CLAMP
    vec2 inset = min(0.5 / reliefSize, 0.5 * (frame.limits.zw - frame.limits.xy));
    return min(max(uv, frame.limits.xy + inset), frame.limits.zw - inset);
#else
    return uv;
#endif
}

// Whether a hit there counts.
bool reliefKeeps(ReliefFrame frame, vec2 uv) {
#if RELIEF_DISCARD
    return uv.x >= frame.limits.x && uv.y >= frame.limits.y && uv.x <= frame.limits.z && uv.y <= frame.limits.w;
#else
    return true;
#endif
}
