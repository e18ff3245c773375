// What a pixel sees, however it was found.
struct Surface {
    bool found;
    vec3 direction;        // of the view ray
    vec3 position;         // the hit, in the world
    vec3 uvh;              // the hit, in texture space
    vec3 rayStart;         // where the ray enters the relief, in texture space
    vec3 velocity;         // and how it moves there over one metre
    ReliefFrame frame;
    float planarRange;     // metres from the hit within which the mesh may be taken as flat
    vec3 faceNormal;       // of the polygon, the real triangle or the cut side that was hit
    bool side;             // the hit is on the relief's cut side
    int face;              // in a shell, the prism and the place in it
    vec3 place;
    vec4 tangent;
    vec3 color;
    vec2 otherUv;          // the mesh's other UV set at the hit
    vec4 uvDerivatives;    // of the polygon's uv along the screen's x, and then y; unlike the hit's, these never jump
    vec4 otherDerivatives; // the same for the other UV set
    int fetches;
#if RELIEF_STACKED != 0
    ReliefDifferentials differentials;
    ReliefAttributes attributes;
    ivec2 sheet;
#endif
};

// The normal of the triangle that is being rasterised, turned against the view ray. It takes derivatives of the position.
vec3 triangleNormal(vec3 position, vec3 direction) {
    vec3 normal = reliefSafeNormalize(cross(reliefSafeNormalize(dFdx(position)), reliefSafeNormalize(dFdy(position))));
    return dot(normal, direction) > 0.0 ? -normal : normal;
}

// A view ray's change of u, v and height over one metre, from its reliefParallax.
vec3 viewVelocity(vec3 parallax) {
    return vec3(parallax.xy, -1.0) / (abs(parallax.z) > 1e-12 ? parallax.z : 1e-12);
}

// The offset in the other UV set that goes with an offset in the first. Both vec4s hold that set's changes along the same two
// directions. Cramer's rule finds how much of each direction the offset is.
vec2 transferUvOffset(vec4 derivatives, vec4 otherDerivatives, vec2 offset) {
    float area = reliefCross2(derivatives.xy, derivatives.zw);
    vec2 amounts = vec2(reliefCross2(offset, derivatives.zw), reliefCross2(derivatives.xy, offset));
    return abs(area) > RELIEF_TINY ? mat2(otherDerivatives) * amounts / area : vec2(0.0);
}
