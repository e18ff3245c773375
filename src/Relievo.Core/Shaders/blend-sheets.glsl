
// ---- Triplanar mapping and blended layers, as one surface. Each layer under each projection is a height field of its own,
// called a sheet. A sheet sinks as it loses weight, and the surface is the highest sheet. In metres above the polygon:
//
//     sink   = span * ((1 - layer's weight)^4 + (1 - projection's weight)^4)
//     offset = max over the sheets of (height - level) * depth - sink

// x and y are the highest and the lowest offset and z is the span, all in metres. w is the triplanar cutoff: a projection has no
// weight where its component of the normal is under this fraction of the largest.
uniform vec4 reliefStack;
// These have a component for each layer.
uniform vec4 reliefBottoms;
uniform vec4 reliefTops;
uniform vec4 reliefDepths;
uniform vec4 reliefLevels;
uniform vec4 reliefTilingsU;
uniform vec4 reliefTilingsV;
uniform vec4 reliefOffsetsU;
uniform vec4 reliefOffsetsV;
#if RELIEF_BLEND != 0 && RELIEF_WEIGHTS == RELIEF_BY_MASK
// Red, green and blue weigh layers 1, 2 and 3. It is filtered and clamped, with mipmaps, and may change at any time.
uniform sampler2D reliefMaskMap;
uniform vec2 reliefMaskSize;
#endif
#if RELIEF_BLEND != 0 && RELIEF_WEIGHTS == RELIEF_BY_SLOPE
uniform vec4 reliefSlopeStarts; // the normal's y at which each layer begins to take over
uniform vec4 reliefSlopeRates;  // the weight that it gains as y falls by 1
#endif

// The interpolated vertex attributes that the surface depends on, or their derivatives.
struct ReliefAttributes {
    vec3 coords; // the position in the mapping's space if it is triplanar, or else the mesh's uv
    vec2 maskUv;
    vec3 normal; // in the mapping's space, of any length
    vec3 color;
};

ReliefAttributes reliefWeightedSum(ReliefAttributes a, float weightA, ReliefAttributes b, float weightB) {
    ReliefAttributes sum;
    sum.coords = a.coords * weightA + b.coords * weightB;
    sum.maskUv = a.maskUv * weightA + b.maskUv * weightB;
    sum.normal = a.normal * weightA + b.normal * weightB;
    sum.color = a.color * weightA + b.color * weightB;
    return sum;
}

// A number for each layer and each projection: its weight, or the metres by which that weight sinks it.
struct ReliefWeights {
    vec4 layers;
    vec3 projections;
};

ReliefWeights reliefWeights(ReliefAttributes attributes, float maskMip) {
    ReliefWeights weights = ReliefWeights(vec4(1.0, 0.0, 0.0, 0.0), vec3(1.0, 0.0, 0.0));
#if RELIEF_TRIPLANAR
    vec3 facing = abs(attributes.normal);
    facing = max(facing - reliefStack.w * reliefMax3(facing), 0.0);
    weights.projections = facing / max(facing.x + facing.y + facing.z, 1e-20);
#endif
#if RELIEF_BLEND != 0
    // `upper` has the weights of layers 1, 2 and 3. Layer 0 gets what they leave.
#if RELIEF_WEIGHTS == RELIEF_BY_SLOPE
    float up = reliefSafeNormalize(attributes.normal).y;
    vec3 cover = clamp((reliefSlopeStarts.yzw - up) * reliefSlopeRates.yzw, 0.0, 1.0);
    vec3 uncovered = vec3((1.0 - cover.y) * (1.0 - cover.z), 1.0 - cover.z, 1.0); // by the layers over each
    vec3 upper = cover * uncovered;
#elif RELIEF_WEIGHTS == RELIEF_BY_COLOR
    vec3 upper = clamp(attributes.color, 0.0, 1.0);
#else
    vec3 upper = textureLod(reliefMaskMap, attributes.maskUv, maskMip).rgb;
#endif
#if RELIEF_BLEND == 1
    weights.layers = vec4(1.0 - upper.x, upper.x, 0.0, 0.0);
#else
    upper.z = RELIEF_BLEND > 2 ? upper.z : 0.0;
    float sum = upper.x + upper.y + upper.z;
    weights.layers = vec4(max(1.0 - sum, 0.0), upper) / max(sum, 1.0);
#endif
#endif
    return weights;
}

// span * (1 - weight)^4
ReliefWeights reliefSinks(ReliefWeights weights) {
    vec4 layers = (1.0 - weights.layers) * (1.0 - weights.layers);
    vec3 projections = (1.0 - weights.projections) * (1.0 - weights.projections);
    return ReliefWeights(layers * layers * reliefStack.z, projections * projections * reliefStack.z);
}

// A sheet is an ivec2 of (layer, projection).
#define RELIEF_PROJECTIONS (RELIEF_TRIPLANAR != 0 ? 3 : 1)
#define RELIEF_SHEETS ((RELIEF_BLEND + 1) * RELIEF_PROJECTIONS)

// values[layer], by selections, of which the compiler drops those for layers that do not exist.
float reliefOfLayer(vec4 values, int layer) {
    float value = RELIEF_BLEND > 2 && layer == 3 ? values.w : values.z;
    value = RELIEF_BLEND == 1 || layer == 1 ? values.y : value;
    return RELIEF_BLEND == 0 || layer == 0 ? values.x : value;
}

// values[projection], likewise.
float reliefOfProjection(vec3 values, int projection) {
    float value = projection == 1 ? values.y : values.z;
    return RELIEF_TRIPLANAR == 0 || projection == 0 ? values.x : value;
}

float reliefSinkOf(ReliefWeights sinks, ivec2 sheet) {
    return reliefOfLayer(sinks.layers, sheet.x) + reliefOfProjection(sinks.projections, sheet.y);
}

// The smaller of a sheet's two weights.
float reliefWeightOf(ReliefWeights weights, ivec2 sheet) {
    return min(reliefOfLayer(weights.layers, sheet.x), reliefOfProjection(weights.projections, sheet.y));
}

ivec2 reliefHeaviestSheet(ReliefWeights weights) {
    vec4 w = weights.layers;
    int ofFirstTwo = w.x >= w.y ? 0 : 1;
    int ofLastTwo = w.z >= w.w ? 2 : 3;
    int layer = max(w.x, w.y) >= max(w.z, w.w) || RELIEF_BLEND < 2 ? ofFirstTwo : ofLastTwo;
    vec3 p = weights.projections;
    int ofYAndZ = p.y >= p.z ? 1 : 2;
    int projection = p.x >= max(p.y, p.z) || RELIEF_TRIPLANAR == 0 ? 0 : ofYAndZ;
    return ivec2(layer, projection);
}

// A cheaper reliefHeaviestSheet for where one sheet has all the weight: the weighted mean of the indices, rounded.
ivec2 reliefOnlySheet(ReliefWeights weights) {
    float layer = weights.layers.y + 0.5 + 2.0 * weights.layers.z + 3.0 * weights.layers.w;
    float projection = weights.projections.y + 0.5 + 2.0 * weights.projections.z;
    return ivec2(vec2(layer, projection));
}

// Counts through the layers and then the projections, and from the last sheet goes back to the first.
ivec2 reliefNextSheet(ivec2 sheet) {
    int layer = sheet.x < RELIEF_BLEND ? sheet.x + 1 : 0;
    int nextProjection = sheet.y + 1 < RELIEF_PROJECTIONS ? sheet.y + 1 : 0;
    return ivec2(layer, layer != 0 ? sheet.y : nextProjection);
}

ReliefSurface reliefLayerSurface(int layer) {
    ReliefSurface surface = reliefWholeSurface();
    surface.range = vec2(reliefOfLayer(reliefBottoms, layer), reliefOfLayer(reliefTops, layer));
    surface.depth = reliefOfLayer(reliefDepths, layer);
    surface.level = reliefOfLayer(reliefLevels, layer);
    surface.layer = float(layer);
    return surface;
}

// The change of a sheet's uv for a change of the coordinates. mapNormal tells opposite sides apart, so that none is mirrored.
vec2 reliefSheetUvDelta(ivec2 sheet, vec3 delta, vec3 mapNormal) {
#if RELIEF_TRIPLANAR
    // Projected along x, uv is (-z, -y); along y it is (x, z); and along z it is (x, -y).
    vec2 uv = vec2(sheet.y == 0 ? -delta.z : delta.x, sheet.y == 1 ? delta.z : -delta.y);
    uv.x = reliefOfProjection(mapNormal, sheet.y) < 0.0 ? -uv.x : uv.x;
#else
    vec2 uv = delta.xy;
#endif
    return uv * vec2(reliefOfLayer(reliefTilingsU, sheet.x), reliefOfLayer(reliefTilingsV, sheet.x));
}

vec2 reliefSheetUv(ivec2 sheet, vec3 coords, vec3 mapNormal) {
    vec2 tiled = reliefSheetUvDelta(sheet, coords, mapNormal);
    return tiled + vec2(reliefOfLayer(reliefOffsetsU, sheet.x), reliefOfLayer(reliefOffsetsV, sheet.x));
}
