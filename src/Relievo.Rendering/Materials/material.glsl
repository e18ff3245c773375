// The material's maps, read at the hit. MaterialTextures writes the MAP_ macros.
struct MaterialSample {
    vec3 color;
    vec3 normal;
    float roughness;
    float metalness;
    float occlusion;
    vec3 emission;
};

uniform vec3 colorFactor;
uniform vec3 emissionFactor;
uniform float roughnessFactor;
uniform float metalnessFactor;
uniform float occlusionStrength;
uniform float normalScale;
uniform vec4 normalMapRotation; // a mat2
uniform float opacityCutoff;
MAP_UNIFORMS

// Anisotropic filtering in the shader, for devices without it: trilinear taps along the footprint's longer axis.
struct Taps {
    vec2 axis; // in uv
    float count;
    float mip;
};

const float MAX_TAPS = 4.0;

Taps anisotropicTaps(vec2 uvDx, vec2 uvDy, vec2 size) {
    // These lengths are squared, in texels.
    float alongX = dot(uvDx * size, uvDx * size);
    float alongY = dot(uvDy * size, uvDy * size);
    float longer = max(max(alongX, alongY), 1e-12);
    float shorter = max(min(alongX, alongY), 1.0);
    float count = clamp(ceil(sqrt(longer / shorter) - 0.5), 1.0, MAX_TAPS);
    return Taps(alongX > alongY ? uvDx : uvDy, count, 0.5 * log2(max(shorter, longer / (count * count))));
}

// Whether the hit may lie on the wall of a box.
#define HAS_BOXES (RELIEF_NEAREST && HAS_RELIEF && (RELIEF_TECHNIQUE >= RELIEF_STEEP || GEOMETRY != GEOMETRY_POLYGON))

// Where to read the maps that follow the height's UV set.
vec2 mapUv(Surface s) {
    vec2 uv = s.uvh.xy;
#if HAS_BOXES
    uv = s.side ? uv : reliefBoxLookup(s.frame, s.uvh, s.uvDerivatives.xy, s.uvDerivatives.zw).xy;
#endif
#if GEOMETRY != GEOMETRY_POLYGON
    // The material folds over the edge and down a cut side, rather than smearing its last texel.
    if (s.side) {
        uv += reliefVelocity(s.frame, s.faceNormal).xy * ((reliefRange.y - s.uvh.z) * reliefDepth);
    }
#endif
    return uv;
}

// Keeps the whole footprint inside the UV island, or filtering would fetch the colour of a neighbouring tile of an atlas.
// The map's own borders need no inset, since the sampler clamps there.
vec2 clampToIsland(vec2 uv, vec4 derivatives, vec2 texelSize, vec4 limits) {
    float footprintTexels = max(length(derivatives.xy / texelSize), length(derivatives.zw / texelSize));
    float insetTexels = footprintTexels > 1.0 ? 1.5 * footprintTexels : 0.5;
    vec2 inset = min(texelSize * insetTexels, 0.5 * (limits.zw - limits.xy));
    vec2 low = limits.xy + inset * step(1e-6, limits.xy);
    vec2 high = limits.zw - inset * step(limits.zw, vec2(0.999999));
    return min(max(uv, low), high);
}

vec4 readMap(sampler2D map, mat3x2 transform, bool otherSet, Surface s) {
    vec2 uv = otherSet ? s.otherUv : mapUv(s);
    vec4 derivatives = (otherSet ? s.otherDerivatives : s.uvDerivatives) * footprint;
#if HAS_BOXES
    derivatives *= otherSet || s.side ? 1.0 : reliefBoxLookup(s.frame, s.uvh, s.uvDerivatives.xy, s.uvDerivatives.zw).z;
#endif
    vec2 size = vec2(textureSize(map, 0));
#if RELIEF_CLAMP
    if (!otherSet) {
        vec2 texelSize = 1.0 / max(size * vec2(length(transform[0]), length(transform[1])), 1e-9);
        uv = clampToIsland(uv, derivatives, texelSize, s.frame.surface.limits);
    }
#endif
    uv = transform * vec3(uv, 1.0);
    vec2 uvDx = mat2(transform) * derivatives.xy;
    vec2 uvDy = mat2(transform) * derivatives.zw;
#if RELIEF_NEAREST
    uv = otherSet ? uv : reliefSnap(uv, size, uvDx, uvDy);
#endif
#if HARDWARE_ANISOTROPY
    return textureGrad(map, uv, uvDx, uvDy);
#else
    Taps taps = anisotropicTaps(uvDx, uvDy, size);
    vec4 sum = vec4(0.0);
    float tap = 0.5;
    do {
        sum += textureLod(map, uv + taps.axis * (tap / taps.count - 0.5), taps.mip);
        tap += 1.0;
    } while (tap < min(taps.count, MAX_TAPS));
    return sum / taps.count;
#endif
}

#if RELIEF_BLEND != 0
uniform sampler2DArray colorMaps;
uniform sampler2DArray normalMaps;
uniform sampler2DArray ormMaps;

vec3 readLayer(sampler2DArray maps, Surface s) {
    vec3 uvLayer = vec3(s.uvh.xy, s.frame.surface.layer);
    vec4 derivatives = s.uvDerivatives * footprint;
#if HARDWARE_ANISOTROPY
    return textureGrad(maps, uvLayer, derivatives.xy, derivatives.zw).rgb;
#else
    Taps taps = anisotropicTaps(derivatives.xy, derivatives.zw, vec2(textureSize(maps, 0).xy));
    vec3 sum = vec3(0.0);
    for (float tap = 0.5; tap < min(taps.count, MAX_TAPS); tap += 1.0) {
        sum += textureLod(maps, uvLayer + vec3(taps.axis * (tap / taps.count - 0.5), 0.0), taps.mip).rgb;
    }
    return sum / taps.count;
#endif
}
#endif

bool isCutOut(Surface s) {
#ifdef MAP_OPACITY
    return MAP_OPACITY < opacityCutoff;
#else
    return false;
#endif
}

// The mip level for one sample of the height that stands for the whole footprint: that of the geometric mean of its two sides.
float heightMip(Surface s) {
    vec2 sides = vec2(length(s.uvDerivatives.xy * reliefSize), length(s.uvDerivatives.zw * reliefSize)) * footprint;
    return 0.5 * log2(max(sides.x * sides.y, 1.0));
}

// The normal from a normal map's texel, in MikkTSpace's frame, rotated as the map is on the mesh.
vec3 mappedNormal(Surface s, vec3 texel) {
    vec3 bump = (texel * 2.0 - 1.0) * vec3(normalScale, normalScale, 1.0);
    vec3 normal = s.frame.normal;
    vec3 tangent = reliefSafeNormalize(s.tangent.xyz - normal * dot(s.tangent.xyz, normal));
    vec3 bitangent = cross(normal, tangent) * (s.tangent.w < 0.0 ? -1.0 : 1.0);
    bump.xy = mat2(normalMapRotation) * bump.xy;
    return reliefSafeNormalize(tangent * bump.x + bitangent * bump.y + normal * max(bump.z, 1e-3));
}

// A smooth normal, but on a wall or a cut side that side's own.
vec3 withWalls(Surface s, vec3 normal) {
#if UNLIT
    normal = s.frame.normal;
#elif HAS_BOXES && GEOMETRY == GEOMETRY_DISPLACED
    bool isWall = abs(dot(s.faceNormal, s.frame.normal)) < 0.5;
    normal = isWall ? normalize(mix(normal, s.faceNormal, reliefBoxStrength(s.frame))) : normal;
#elif HAS_BOXES
    normal = reliefBoxNormal(s.frame, s.uvh, normal);
#elif HAS_RELIEF && (RELIEF_TECHNIQUE >= RELIEF_STEEP || GEOMETRY != GEOMETRY_POLYGON)
    normal = reliefWallNormal(s.frame, s.uvh.xy, normal, heightMip(s));
#endif
    return s.side ? s.faceNormal : normal;
}

MaterialSample readMaterial(Surface s) {
    MAP_READS
    MaterialSample m;
    m.color = colorFactor * s.color * MAP_COLOR;
    m.roughness = clamp(roughnessFactor * MAP_ROUGHNESS, 0.0, 1.0);
    m.metalness = clamp(metalnessFactor * MAP_METALNESS, 0.0, 1.0);
    m.emission = emissionFactor * MAP_EMISSION;
#if RELIEF_BLEND != 0
    // In the arrays, black stands for a map that the layer lacks. The thresholds lie half way to the darkest real value.
    vec3 orm = readLayer(ormMaps, s);
    m.color = s.color * readLayer(colorMaps, s);
    m.roughness = orm.g;
    m.metalness = orm.b;
    m.occlusion = orm.r > 0.015 ? orm.r : reliefCavity(s.frame, s.uvh.xy);
#elif defined(MAP_OCCLUSION)
    m.occlusion = mix(1.0, MAP_OCCLUSION, occlusionStrength);
#elif HAS_RELIEF
    m.occlusion = s.side ? 1.0 : reliefCavity(s.frame, mapUv(s));
#else
    m.occlusion = 1.0;
#endif

#if RELIEF_BLEND != 0
    vec3 normalTexel = readLayer(normalMaps, s);
    vec3 normal = mappedNormal(s, normalTexel);
    if (normalTexel.z < 0.25) {
        normal = reliefDerivedNormal(s.frame, s.uvh.xy, heightMip(s));
    }
#elif defined(MAP_NORMAL)
    vec3 normal = mappedNormal(s, MAP_NORMAL);
#elif HAS_RELIEF
    vec3 normal = reliefDerivedNormal(s.frame, s.uvh.xy, heightMip(s));
#else
    vec3 normal = s.frame.normal;
#endif
    m.normal = withWalls(s, normal);
    return m;
}
