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
uniform vec4 materialFactors; // roughness, metalness, occlusion strength, normal scale
uniform vec4 normalTurn;
uniform float opacityCutoff;
uniform float footprint;      // the share of a pixel's width that one sample stands for
MAP_UNIFORMS

// A footprint's longer axis in uv, the number of taps along it, and the mip level that each tap reads.
vec4 anisotropy(vec2 stepX, vec2 stepY, vec2 size) {
    float x = dot(stepX * size, stepX * size);
    float y = dot(stepY * size, stepY * size);
    float longer = max(max(x, y), 1e-12);
    float shorter = max(min(x, y), 1.0);
    float taps = clamp(ceil(sqrt(longer / shorter) - 0.5), 1.0, 4.0);
    return vec4(x > y ? stepX : stepY, taps, 0.5 * log2(max(shorter, longer / (taps * taps))));
}

// Whether the hit may lie on the wall of a box.
#define HAS_BOXES (RELIEF_NEAREST && HAS_RELIEF && (RELIEF_TECHNIQUE >= RELIEF_STEEP || GEOMETRY != GEOMETRY_POLYGON))

// Where to read the maps that follow the height's UV set.
vec2 mapUv(Surface s) {
    vec2 uv = s.uvh.xy;
#if HAS_BOXES
    uv = s.side ? uv : reliefBoxLookup(s.frame, s.uvh, s.uvSteps.xy, s.uvSteps.zw).xy;
#endif
#if GEOMETRY != GEOMETRY_POLYGON
    // The material folds over the edge and down a cut side, rather than smearing its last texel.
    if (s.side) {
        uv += reliefVelocity(s.frame, s.faceNormal).xy * ((reliefRange.y - s.uvh.z) * reliefDepth);
    }
#endif
    return uv;
}

vec4 readMap(sampler2D map, mat3x2 transform, bool otherSet, Surface s) {
    vec2 uv = otherSet ? s.otherUv : mapUv(s);
    vec4 steps = (otherSet ? s.otherSteps : s.uvSteps) * footprint;
#if HAS_BOXES
    steps *= otherSet || s.side ? 1.0 : reliefBoxLookup(s.frame, s.uvh, s.uvSteps.xy, s.uvSteps.zw).z;
#endif
    vec2 size = vec2(textureSize(map, 0));
#if RELIEF_CLAMP
    // The whole footprint stays inside the island, or filtering would fetch a neighbouring tile's colour.
    if (!otherSet) {
        vec2 texel = 1.0 / max(size * vec2(length(transform[0]), length(transform[1])), 1e-9);
        float wide = max(length(steps.xy / texel), length(steps.zw / texel));
        vec4 limits = s.frame.surface.limits;
        vec2 inset = min(texel * (wide > 1.0 ? 1.5 * wide : 0.5), 0.5 * (limits.zw - limits.xy));
        vec2 low = limits.xy + inset * step(1e-6, limits.xy);
        vec2 high = limits.zw - inset * step(limits.zw, vec2(0.999999));
        uv = min(max(uv, low), high);
    }
#endif
    uv = transform * vec3(uv, 1.0);
    vec2 stepX = mat2(transform) * steps.xy;
    vec2 stepY = mat2(transform) * steps.zw;
#if RELIEF_NEAREST
    uv = otherSet ? uv : reliefSnap(uv, size, stepX, stepY);
#endif
#if HARDWARE_ANISOTROPY
    return textureGrad(map, uv, stepX, stepY);
#else
    vec4 line = anisotropy(stepX, stepY, size);
    vec4 sum = vec4(0.0);
    float tap = 0.5;
    do {
        sum += textureLod(map, uv + line.xy * (tap / line.z - 0.5), line.w);
        tap += 1.0;
    } while (tap < min(line.z, 4.0));
    return sum / line.z;
#endif
}

#if RELIEF_BLEND != 0
uniform sampler2DArray colorMaps;
uniform sampler2DArray normalMaps;
uniform sampler2DArray ormMaps;

vec3 readLayer(sampler2DArray maps, Surface s) {
    vec3 point = vec3(s.uvh.xy, s.frame.surface.layer);
    vec4 steps = s.uvSteps * footprint;
#if HARDWARE_ANISOTROPY
    return textureGrad(maps, point, steps.xy, steps.zw).rgb;
#else
    vec4 line = anisotropy(steps.xy, steps.zw, vec2(textureSize(maps, 0).xy));
    vec3 sum = vec3(0.0);
    for (float tap = 0.5; tap < min(line.z, 4.0); tap += 1.0) {
        sum += textureLod(maps, point + vec3(line.xy * (tap / line.z - 0.5), 0.0), line.w).rgb;
    }
    return sum / line.z;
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

MaterialSample readMaterial(Surface s) {
    MAP_READS
    MaterialSample m;
    m.color = colorFactor * s.color * MAP_COLOR;
    m.roughness = clamp(materialFactors.x * MAP_ROUGHNESS, 0.0, 1.0);
    m.metalness = clamp(materialFactors.y * MAP_METALNESS, 0.0, 1.0);
    m.emission = emissionFactor * MAP_EMISSION;
#if RELIEF_BLEND != 0
    // In the arrays, black stands for a map that the layer lacks.
    vec3 orm = readLayer(ormMaps, s);
    m.color = s.color * readLayer(colorMaps, s);
    m.roughness = orm.g;
    m.metalness = orm.b;
    m.occlusion = orm.r > 0.015 ? orm.r : reliefCavity(s.frame, s.uvh.xy);
#elif defined(MAP_OCCLUSION)
    m.occlusion = mix(1.0, MAP_OCCLUSION, materialFactors.z);
#elif HAS_RELIEF
    m.occlusion = s.side ? 1.0 : reliefCavity(s.frame, mapUv(s));
#else
    m.occlusion = 1.0;
#endif

    // One tap stands for the footprint, so its level lies between those of the two axes.
    vec2 texels = vec2(length(s.uvSteps.xy * reliefSize), length(s.uvSteps.zw * reliefSize)) * footprint;
    float mip = 0.5 * log2(max(texels.x * texels.y, 1.0));
    m.normal = s.frame.normal;
#if RELIEF_BLEND != 0
#define MAP_NORMAL readLayer(normalMaps, s)
#endif
#ifdef MAP_NORMAL
    // MikkTSpace's frame, turned as the map is turned on the mesh.
    vec3 bump = (MAP_NORMAL * 2.0 - 1.0) * vec3(materialFactors.ww, 1.0);
    vec3 tangent = safeUnit(s.tangent.xyz - m.normal * dot(s.tangent.xyz, m.normal));
    vec3 bitangent = cross(m.normal, tangent) * (s.tangent.w < 0.0 ? -1.0 : 1.0);
    bump.xy = mat2(normalTurn) * bump.xy;
    m.normal = safeUnit(tangent * bump.x + bitangent * bump.y + m.normal * max(bump.z, 1e-3));
#if RELIEF_BLEND != 0
    if (bump.z < -0.5) {
        m.normal = reliefDerivedNormal(s.frame, s.uvh.xy, mip);
    }
#endif
#elif HAS_RELIEF
    m.normal = reliefDerivedNormal(s.frame, s.uvh.xy, mip);
#endif
#if HAS_BOXES && GEOMETRY == GEOMETRY_DISPLACED
    m.normal = abs(dot(s.faceNormal, s.frame.normal)) < 0.5 ? normalize(mix(m.normal, s.faceNormal, reliefBoxStrength(s.frame))) : m.normal;
#elif HAS_BOXES
    m.normal = reliefBoxNormal(s.frame, s.uvh, m.normal);
#elif HAS_RELIEF && (RELIEF_TECHNIQUE >= RELIEF_STEEP || GEOMETRY != GEOMETRY_POLYGON)
    m.normal = reliefWallNormal(s.frame, s.uvh.xy, m.normal, mip);
#endif
#if UNLIT
    m.normal = s.frame.normal;
#endif
    m.normal = s.side ? s.faceNormal : m.normal;
    return m;
}
