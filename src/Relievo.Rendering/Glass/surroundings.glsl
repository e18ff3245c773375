// A cube map that knows how far away everything in it is, so that a ray from anywhere near its middle finds what it really
// meets (Szirmay-Kalos et al. 2005). Alpha is the radius over the distance, which is 0 for the sky.
uniform samplerCube surroundings;
uniform vec4 surroundingsSphere; // the middle, and the radius of the solid round it

// The distance that stands for the sky's, in radii.
const float SKY_RADII = 1e4;

vec3 surroundingsAt(vec3 point) {
    return textureLod(surroundings, point - surroundingsSphere.xyz, 0.0).rgb;
}

// Metres along a ray, for a share of the angle through which it turns as seen from the middle.
float surroundingsTravel(float share) {
    return surroundingsSphere.w * share / max(1.0 - share, 1.0 / SKY_RADII);
}

bool isBeyondSurroundings(vec3 start, vec3 direction, float share) {
    vec3 offset = start + direction * surroundingsTravel(share);
    return length(offset) * textureLod(surroundings, offset, 0.0).a > surroundingsSphere.w;
}

// Metres to what a ray meets.
float followSurroundings(vec3 origin, vec3 direction) {
    const float STEP = 1.0 / 16.0;
    vec3 start = origin - surroundingsSphere.xyz;
    float beyond = STEP;
    while (beyond <= 1.0 && !isBeyondSurroundings(start, direction, beyond)) {
        beyond += STEP;
    }
    for (float stride = 0.5 * STEP; beyond <= 1.0 && stride > STEP / 64.0; stride *= 0.5) {
        beyond -= isBeyondSurroundings(start, direction, beyond - stride) ? stride : 0.0;
    }
    return surroundingsTravel(min(beyond, 1.0));
}
