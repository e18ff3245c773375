
// ---- Triplanar mapping and blended layers, as one surface. Each layer under each projection is a sheet, which is sunk as it
// loses weight, and the surface is the highest sheet. In metres above the polygon:
//
//     offset = max (height - level) * depth - span * ((1 - layer's weight)^4 + (1 - projection's weight)^4)

uniform vec4 reliefStack; // in metres: the highest and the lowest offset, and the span; then the cut of triplanar weights
// These have a value for each layer.
uniform vec4 reliefBottoms;
uniform vec4 reliefTops;
uniform vec4 reliefDepths;
uniform vec4 reliefLevels;
uniform vec4 reliefTilingsU;
uniform vec4 reliefTilingsV;
uniform vec4 reliefOffsetsU;
uniform vec4 reliefOffsetsV;
#if RELIEF_BLEND != 0 && RELIEF_WEIGHTS == 0
// Red, green and blue weigh the further layers. It is filtered and clamped, with mipmaps, and may change at any time.
uniform sampler2D reliefMaskMap;
uniform vec2 reliefMaskSize;
#endif
#if RELIEF_BLEND != 0 && RELIEF_WEIGHTS == 2
uniform vec4 reliefSlopeStarts; // the normal's y at which each layer begins to take over
uniform vec4 reliefSlopeRates;  // and how fast it does
#endif

// All that the surface depends on at a point of the polygon. It also serves for the change of that from point to point.
struct ReliefSite {
    vec3 place;  // the position in the mapping's space if it is triplanar, or else the mesh's uv
    vec2 maskUv;
    vec3 normal; // in the mapping's space, of any length
    vec3 color;
};

ReliefSite reliefSiteSum(ReliefSite a, float ofA, ReliefSite b, float ofB) {
    return ReliefSite(
        a.place * ofA + b.place * ofB, a.maskUv * ofA + b.maskUv * ofB, a.normal * ofA + b.normal * ofB, a.color * ofA + b.color * ofB);
}

// Of the layers and of the projections: their weights, or how far those sink them.
struct ReliefWeights {
    vec4 layers;
    vec3 projections;
};

ReliefWeights reliefWeights(ReliefSite site, float maskMip) {
    ReliefWeights weights = ReliefWeights(vec4(1.0, 0.0, 0.0, 0.0), vec3(1.0, 0.0, 0.0));
#if RELIEF_TRIPLANAR
    vec3 facing = abs(site.normal);
    facing = max(facing - reliefStack.w * max(max(facing.x, facing.y), facing.z), 0.0);
    weights.projections = facing / max(facing.x + facing.y + facing.z, 1e-20);
#endif
#if RELIEF_BLEND != 0
#if RELIEF_WEIGHTS == 2
    float up = site.normal.y * inversesqrt(dot(site.normal, site.normal) + 1e-30);
    vec3 over = clamp((reliefSlopeStarts.yzw - up) * reliefSlopeRates.yzw, 0.0, 1.0);
    vec3 further = over * vec3((1.0 - over.y) * (1.0 - over.z), 1.0 - over.z, 1.0);
#elif RELIEF_WEIGHTS == 1
    vec3 further = clamp(site.color, 0.0, 1.0);
#else
    vec3 further = textureLod(reliefMaskMap, site.maskUv, maskMip).rgb;
#endif
#if RELIEF_BLEND == 1
    weights.layers = vec4(1.0 - further.x, further.x, 0.0, 0.0);
#else
    further.z = RELIEF_BLEND > 2 ? further.z : 0.0;
    float sum = further.x + further.y + further.z;
    weights.layers = vec4(max(1.0 - sum, 0.0), further) / max(sum, 1.0);
#endif
#endif
    return weights;
}

ReliefWeights reliefSinks(ReliefWeights weights) {
    vec4 layers = (1.0 - weights.layers) * (1.0 - weights.layers);
    vec3 projections = (1.0 - weights.projections) * (1.0 - weights.projections);
    return ReliefWeights(layers * layers * reliefStack.z, projections * projections * reliefStack.z);
}

// A sheet is (layer, projection).
#define RELIEF_PROJECTIONS (RELIEF_TRIPLANAR != 0 ? 3 : 1)

float reliefOfLayer(vec4 values, int layer) {
    float last = RELIEF_BLEND > 2 && layer == 3 ? values.w : values.z;
    return RELIEF_BLEND == 0 || layer == 0 ? values.x : (RELIEF_BLEND == 1 || layer == 1 ? values.y : last);
}

float reliefOfProjection(vec3 values, int projection) {
    return RELIEF_TRIPLANAR == 0 || projection == 0 ? values.x : (projection == 1 ? values.y : values.z);
}

float reliefSinkOf(ReliefWeights sinks, ivec2 sheet) {
    return reliefOfLayer(sinks.layers, sheet.x) + reliefOfProjection(sinks.projections, sheet.y);
}

// The least of a sheet's two weights.
float reliefWeightOf(ReliefWeights weights, ivec2 sheet) {
    return min(reliefOfLayer(weights.layers, sheet.x), reliefOfProjection(weights.projections, sheet.y));
}

ivec2 reliefHeaviest(ReliefWeights weights) {
    vec4 w = weights.layers;
    vec3 a = weights.projections;
    int layer = max(w.x, w.y) >= max(w.z, w.w) || RELIEF_BLEND < 2 ? (w.x >= w.y ? 0 : 1) : (w.z >= w.w ? 2 : 3);
    return ivec2(layer, a.x >= max(a.y, a.z) || RELIEF_TRIPLANAR == 0 ? 0 : (a.y >= a.z ? 1 : 2));
}

// The same, for less, where one sheet has all the weight.
ivec2 reliefOnlySheet(ReliefWeights weights) {
    vec4 w = weights.layers;
    return ivec2(vec2(w.y + 0.5 + 2.0 * w.z + 3.0 * w.w, weights.projections.y + 0.5 + 2.0 * weights.projections.z));
}

// The sheets in turn, from the one given.
ivec2 reliefNextSheet(ivec2 sheet) {
    int layer = sheet.x < RELIEF_BLEND ? sheet.x + 1 : 0;
    return ivec2(layer, layer != 0 ? sheet.y : (sheet.y + 1 < RELIEF_PROJECTIONS ? sheet.y + 1 : 0));
}
#define RELIEF_SHEETS ((RELIEF_BLEND + 1) * RELIEF_PROJECTIONS)

ReliefSurface reliefLayerSurface(int layer) {
    ReliefSurface surface = reliefWholeSurface();
    surface.range = vec2(reliefOfLayer(reliefBottoms, layer), reliefOfLayer(reliefTops, layer));
    surface.depth = reliefOfLayer(reliefDepths, layer);
    surface.level = reliefOfLayer(reliefLevels, layer);
    surface.layer = float(layer);
    return surface;
}

// How a sheet's uv changes with the place. `facing` is the normal that tells the sides apart: seen from outside, none is mirrored.
vec2 reliefSheetStep(ivec2 sheet, vec3 place, vec3 facing) {
#if RELIEF_TRIPLANAR
    vec2 uv = vec2(sheet.y == 0 ? -place.z : place.x, sheet.y == 1 ? place.z : -place.y);
    uv.x = reliefOfProjection(facing, sheet.y) < 0.0 ? -uv.x : uv.x;
#else
    vec2 uv = place.xy;
#endif
    return uv * vec2(reliefOfLayer(reliefTilingsU, sheet.x), reliefOfLayer(reliefTilingsV, sheet.x));
}

vec2 reliefSheetUv(ivec2 sheet, vec3 place, vec3 facing) {
    return reliefSheetStep(sheet, place, facing) + vec2(reliefOfLayer(reliefOffsetsU, sheet.x), reliefOfLayer(reliefOffsetsV, sheet.x));
}
