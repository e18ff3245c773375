// A cube map with the distance of everything in it, so that a ray from anywhere near its centre finds what it really meets
// (distance impostors, Szirmay-Kalos et al. 2005). Alpha is the radius over the distance, which is 0 for the sky.
uniform samplerCube probeMap;
uniform vec4 probeSphere; // the centre, and the radius of the solid round it

// The distance that stands for the sky's, in radii.
const float SKY_RADII = 1e4;

vec3 probeRadiance(vec3 position) {
    return textureLod(probeMap, position - probeSphere.xyz, 0.0).rgb;
}

// Maps t from 0 to 1 to metres from 0 to the sky. Equal steps of t turn a ray's point by roughly equal angles about the centre.
float probeTravel(float t) {
    return probeSphere.w * t / max(1.0 - t, 1.0 / SKY_RADII);
}

// Whether the ray's point is further from the centre than what the probe shows in that direction.
bool isBehindProbe(vec3 start, vec3 direction, float t) {
    vec3 offset = start + direction * probeTravel(t);
    return length(offset) * textureLod(probeMap, offset, 0.0).a > probeSphere.w;
}

// Metres to what a ray meets, by a march and then five bisections.
float traceProbe(vec3 origin, vec3 direction) {
    const float STEP = 1.0 / 16.0;
    vec3 start = origin - probeSphere.xyz;
    float t = STEP;
    while (t <= 1.0 && !isBehindProbe(start, direction, t)) {
        t += STEP;
    }
    for (float stride = 0.5 * STEP; t <= 1.0 && stride > STEP / 64.0; stride *= 0.5) {
        t -= isBehindProbe(start, direction, t - stride) ? stride : 0.0;
    }
    return probeTravel(min(t, 1.0));
}
