// What a pixel sees, however it was found.
struct Surface {
    bool found;
    vec3 direction;    // of the view ray
    vec3 position;     // the hit, in the world
    vec3 uvh;          // the hit, in texture space
    vec3 rayStart;     // where the ray enters the relief, in texture space
    vec3 velocity;     // and how it moves there over one metre
    ReliefFrame frame;
    float planarRange;   // how far from the hit the frame holds
    vec3 faceNormal;        // the normal of the polygon, the real triangle or the cut side that was hit
    bool side;         // the hit is on the relief's cut side
    int face;          // in a shell, the prism and the place in it
    vec3 place;
    vec4 tangent;
    vec3 color;
    vec2 otherUv;      // the mesh's other UV set at the hit
    vec4 uvSteps;      // how uv changes across the pixel, in x and in y; unlike the hit's, these never jump
    vec4 otherSteps;
    int fetches;
#if RELIEF_STACKED != 0
    ReliefDifferentials differentials;
    ReliefAttributes attributes;
    ivec2 sheet;
#endif
};

vec3 safeUnit(vec3 v) {
    return v * inversesqrt(max(dot(v, v), 1e-36));
}

// A ray's way through texture space over one metre, from its way while it falls by 1.
vec3 viewVelocity(vec3 slant) {
    return vec3(slant.xy, -1.0) / (abs(slant.z) > 1e-12 ? slant.z : 1e-12);
}

// The shift of one UV set that goes with a shift of another, from how both change over the same two steps.
vec2 followShift(vec4 steps, vec4 otherSteps, vec2 shift) {
    float area = steps.x * steps.w - steps.y * steps.z;
    vec2 counts = vec2(shift.x * steps.w - shift.y * steps.z, shift.y * steps.x - shift.x * steps.y);
    return abs(area) > 1e-30 ? mat2(otherSteps) * counts / area : vec2(0.0);
}
