// Each texel holds the first hit's distance along the map's axis, and the object that was hit.
uniform sampler2D shadowAtlas;
uniform vec4 shadowTile[LIGHT_COUNT]; // corner and side in texels (a point light has 3 x 2 tiles, and no map has side 0); scale
uniform vec3 shadowUp[LIGHT_COUNT];

struct ShadowQuery {
    vec4 tile;     // first and last texel
    vec2 center;   // in texels
    vec2 slope;    // of the receiver's distance, for each texel
    vec2 nearest;  // a blocker must be nearer than x if it is another object, and than y if it is the receiver's own
    float id;
};

// How far in front of the receiver a texel's blocker is; negative if it is none.
float blockerLead(ShadowQuery query, vec2 at) {
    vec2 texel = clamp(floor(at), query.tile.xy, query.tile.zw);
    vec2 stored = texelFetch(shadowAtlas, ivec2(texel), 0).rg;
    float ahead = dot(query.slope, texel + 0.5 - query.center) - stored.x;
    bool blocks = stored.y > 0.0 && ahead + (stored.y == query.id ? query.nearest.y : query.nearest.x) > 0.0;
    return blocks ? query.nearest.x + ahead : -1.0;
}

float hardMapShadow(ShadowQuery query) {
    vec2 corner = query.center - 0.5;
    vec2 f = fract(corner);
    vec4 lit = step(vec4(blockerLead(query, corner), blockerLead(query, corner + vec2(1.0, 0.0)),
        blockerLead(query, corner + vec2(0.0, 1.0)), blockerLead(query, corner + 1.0)), vec4(0.0));
    return step(0.5, mix(mix(lit.x, lit.y, f.x), mix(lit.z, lit.w, f.x), f.y));
}

// Percentage-closer soft shadows (Fernando 2005) over a sunflower spiral. A blocker `lead` metres ahead blurs its edge by
// spread * lead / (1 - closing * lead) texels: under a lamp, more than in proportion.
float softMapShadow(ShadowQuery query, float spread, float closing, float deepest) {
    const mat2 GOLDEN_TURN = mat2(-0.7373688, 0.6754903, -0.6754903, -0.7373688);
    // Wider penumbras are cut to this many texels, which the taps can still cover without much noise.
    const float WIDEST = 28.0;
    int taps = sampleTurn.y > 0.0 ? 7 : 20;
    float noise = lightNoise();
    vec2 arm = vec2(cos(6.2831853 * noise), sin(6.2831853 * noise));

    float radius = clamp(spread * deepest / max(1.0 - closing * deepest, 0.1), 1.0, WIDEST);
    vec2 blockers = vec2(0.0);
    int tap = 0;
    do {
        float lead = blockerLead(query, query.center + arm * (radius * float(tap) / float(taps - 1)));
        blockers += lead > 0.0 ? vec2(lead, 1.0) : vec2(0.0);
        arm = GOLDEN_TURN * arm;
    } while (++tap < taps);
    if (blockers.y == 0.0) {
        return 1.0;
    }

    float lead = blockers.x / blockers.y;
    radius = clamp(spread * lead / max(1.0 - closing * lead, 0.1), 1.0, WIDEST);
    float lit = 0.0;
    tap = 0;
    do {
        lit += step(blockerLead(query, query.center + arm * (radius * sqrt((float(tap) + noise) / float(taps)))), 0.0);
        arm = GOLDEN_TURN * arm;
    } while (++tap < taps);
    return lit / float(taps);
}

// A light's visibility from a point of object `id` with this normal. Its own relief, for `reach` metres towards the light,
// is left to the self-shadow's search; any other object counts right down to the point. So there is neither acne nor a gap.
float lightMapVisibility(int i, vec3 position, vec3 normal, float id, float reach) {
    vec4 tile = shadowTile[i];
    vec3 offset = position - lightPlace[i].xyz;
    vec3 forward = lightAim[i].xyz;
    vec3 up = shadowUp[i];
    bool sun = lightPlace[i].w == 0.0;
    if (lightPlace[i].w == 1.0) {
        // The faces of Viewpoint.CubeFace.
        vec3 size = abs(offset);
        vec3 axis = size.x >= max(size.y, size.z)
            ? vec3(1.0, 0.0, 0.0)
            : (size.y >= size.z ? vec3(0.0, 1.0, 0.0) : vec3(0.0, 0.0, 1.0));
        float negative = dot(offset, axis) < 0.0 ? 1.0 : 0.0;
        forward = axis * (1.0 - 2.0 * negative);
        up = vec3(0.0, axis.y - 1.0, forward.y);
        tile.xy += tile.z * vec2(axis.y + 2.0 * axis.z, negative);
    }

    mat3 axes = mat3(cross(forward, up), up, forward);
    vec3 p = offset * axes;
    vec3 n = normal * axes;
    float divisor = sun ? 1.0 : max(p.z, 1e-6);
    vec2 across = p.xy * (tile.w / divisor);
    if (tile.z == 0.0 || p.z <= 0.0 || max(abs(across.x), abs(across.y)) >= 0.5 * tile.z) {
        return 1.0;
    }

    // Each tap is compared with the receiver's plane at that texel, so the bias need only cover curvature and rounding.
    vec3 ray = sun ? vec3(0.0, 0.0, 1.0) : p / divisor;
    float texel = divisor / tile.w;
    float facing = max(-dot(n, ray), 0.1);
    float bias = texel * (0.7 + 0.3 / facing);
    ShadowQuery query;
    query.tile = vec4(tile.xy, tile.xy + tile.z - 1.0);
    query.center = tile.xy + 0.5 * tile.z + across;
    query.slope = n.xy * (texel / facing);
    query.nearest = p.z - vec2(bias, 2.0 * bias + reach / length(ray));
    query.id = id;
#if SOFT_SHADOWS
    float spread = lightAim[i].w / (texel * divisor);
    return softMapShadow(query, spread, sun ? 0.0 : 1.0 / divisor, p.z - lightCone[i].z);
#else
    return hardMapShadow(query);
#endif
}
