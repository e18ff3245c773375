// Each texel holds the first hit's distance along the map's axis, and the id of the object that was hit, or 0 for none.
uniform sampler2D shadowAtlas;
// xy: the corner of a light's tile, in texels. z: its side, or 0 if the light has no map. w: ShadowMap.Scale.
// A point light has 3 x 2 such tiles: a column for each axis, and a row for each sign.
uniform vec4 shadowTiles[LIGHT_COUNT];
uniform vec3 shadowUps[LIGHT_COUNT];

// A point that receives shadows, as one tile of the atlas sees it.
struct Receiver {
    vec4 tile;        // the tile's first and last texel
    vec2 center;      // in texels of the atlas
    vec2 slope;       // of the distance of the receiver's plane, in metres a texel
    float otherLimit; // another object casts a shadow on it from nearer to the light than this
    float ownLimit;   // and its own object from nearer than this
    float id;
};

// How many metres in front of the receiver a texel's blocker is; negative if that texel has none.
float blockerDistance(Receiver receiver, vec2 position) {
    vec2 texel = clamp(floor(position), receiver.tile.xy, receiver.tile.zw);
    vec2 distanceAndId = texelFetch(shadowAtlas, ivec2(texel), 0).rg;
    // Added to a limit, this gives how far the stored hit is in front of that limit's plane.
    float offset = dot(receiver.slope, texel + 0.5 - receiver.center) - distanceAndId.x;
    float limit = distanceAndId.y == receiver.id ? receiver.ownLimit : receiver.otherLimit;
    bool blocks = distanceAndId.y > 0.0 && offset + limit > 0.0;
    return blocks ? receiver.otherLimit + offset : -1.0;
}

float isLit(Receiver receiver, vec2 position) {
    return step(blockerDistance(receiver, position), 0.0);
}

// Four taps, interpolated and then cut at a half, which rounds off the staircase of the texels.
float hardMapShadow(Receiver receiver) {
    vec2 corner = receiver.center - 0.5;
    vec2 f = fract(corner);
    float lower = mix(isLit(receiver, corner), isLit(receiver, corner + vec2(1.0, 0.0)), f.x);
    float upper = mix(isLit(receiver, corner + vec2(0.0, 1.0)), isLit(receiver, corner + 1.0), f.x);
    return step(0.5, mix(lower, upper, f.y));
}

// In texels. Wider penumbras are cut to this, which the taps can still cover without much noise.
const float MAX_PENUMBRA = 28.0;

// The radius in texels of the penumbra from a blocker d metres in front of the receiver. By similar triangles, for a light that
// is L metres away, it is spread * d / (1 - d / L).
float penumbraRadius(float d, float spread, float inverseLightDistance) {
    return clamp(spread * d / max(1.0 - inverseLightDistance * d, 0.1), 1.0, MAX_PENUMBRA);
}

// Percentage-closer soft shadows (Fernando 2005), with the taps on a Vogel spiral.
float softMapShadow(Receiver receiver, float spread, float inverseLightDistance, float maxBlockerDistance) {
    const mat2 GOLDEN_ANGLE = mat2(-0.7373688, 0.6754903, -0.6754903, -0.7373688);
    // A pixel's several samples take different taps, so each needs fewer.
    int taps = isSupersampled ? 7 : 20;
    float noise = sampleNoise();
    vec2 direction = vec2(cos(2.0 * PI * noise), sin(2.0 * PI * noise));

    // The blocker search finds the blockers' mean distance.
    float radius = penumbraRadius(maxBlockerDistance, spread, inverseLightDistance);
    float distanceSum = 0.0;
    float blockers = 0.0;
    int tap = 0;
    do {
        float d = blockerDistance(receiver, receiver.center + direction * (radius * float(tap) / float(taps - 1)));
        distanceSum += d > 0.0 ? d : 0.0;
        blockers += d > 0.0 ? 1.0 : 0.0;
        direction = GOLDEN_ANGLE * direction;
        tap++;
    } while (tap < taps);
    if (blockers == 0.0) {
        return 1.0;
    }

    // The filter is as wide as a penumbra from that distance.
    radius = penumbraRadius(distanceSum / blockers, spread, inverseLightDistance);
    float lit = 0.0;
    tap = 0;
    do {
        lit += isLit(receiver, receiver.center + direction * (radius * sqrt((float(tap) + noise) / float(taps))));
        direction = GOLDEN_ANGLE * direction;
        tap++;
    } while (tap < taps);
    return lit / float(taps);
}

// The unit vector along x, y or z that is nearest to v or to its opposite.
vec3 majorAxis(vec3 v) {
    vec3 size = abs(v);
    if (size.x >= max(size.y, size.z)) {
        return vec3(1.0, 0.0, 0.0);
    }
    return size.y >= size.z ? vec3(0.0, 1.0, 0.0) : vec3(0.0, 0.0, 1.0);
}

// Light i's visibility from a point of object `id` with this normal. The first selfShadowLength metres towards the light are left
// to the search of its own relief, while any other object counts right down to the point. So there is neither acne nor a gap.
float shadowMapVisibility(int i, vec3 position, vec3 normal, float id, float selfShadowLength) {
    vec2 tileCorner = shadowTiles[i].xy;
    float tileSize = shadowTiles[i].z;
    float scale = shadowTiles[i].w;
    vec3 fromLight = position - lightPositions[i].xyz;
    vec3 forward = lightDirections[i].xyz;
    vec3 up = shadowUps[i];
    bool isDirectional = lightPositions[i].w == DIRECTIONAL_LIGHT;
    if (lightPositions[i].w == POINT_LIGHT) {
        // The face is chosen and oriented as in Viewpoint.CubeFace.
        vec3 axis = majorAxis(fromLight);
        float isNegative = dot(fromLight, axis) < 0.0 ? 1.0 : 0.0;
        forward = axis * (1.0 - 2.0 * isNegative);
        up = vec3(0.0, axis.y - 1.0, forward.y);
        tileCorner += tileSize * vec2(axis.y + 2.0 * axis.z, isNegative);
    }

    // The point and its normal in the light's space, and the point in texels from the tile's centre.
    mat3 axes = mat3(cross(forward, up), up, forward);
    vec3 p = fromLight * axes;
    vec3 n = normal * axes;
    float w = isDirectional ? 1.0 : max(p.z, 1e-6);
    vec2 projected = p.xy * (scale / w);
    if (tileSize == 0.0 || p.z <= 0.0 || max(abs(projected.x), abs(projected.y)) >= 0.5 * tileSize) {
        return 1.0;
    }

    // Each tap is compared with the receiver's plane at that texel, so the bias need only cover curvature and rounding. It is one
    // texel on a surface that faces the light, and grows to 3.7 at a grazing angle.
    vec3 ray = isDirectional ? vec3(0.0, 0.0, 1.0) : p / w;
    float texelSize = w / scale;
    float cosine = max(-dot(n, ray), 0.1);
    float bias = texelSize * (0.7 + 0.3 / cosine);
    Receiver receiver;
    receiver.tile = vec4(tileCorner, tileCorner + tileSize - 1.0);
    receiver.center = tileCorner + 0.5 * tileSize + projected;
    receiver.slope = n.xy * (texelSize / cosine);
    receiver.otherLimit = p.z - bias;
    receiver.ownLimit = p.z - (2.0 * bias + selfShadowLength / length(ray));
    receiver.id = id;
#if SOFT_SHADOWS
    float spread = lightDirections[i].w / (texelSize * w);
    return softMapShadow(receiver, spread, isDirectional ? 0.0 : 1.0 / w, p.z - lightCones[i].z);
#else
    return hardMapShadow(receiver);
#endif
}
