// WGSL has no includes: put the text of relief.wgsl before this.

// What the material has.
const COLOR_MAP = bool({{color-map}});
const NORMAL_MAP = bool({{normal-map}});
const OCCLUSION_MAP = bool({{occlusion-map}});
const CUTOUT = bool({{cutout}});
const DEPTH_WRITE = bool({{depth-write}});
const STACKED = bool({{is-stacked}}); // triplanar or blended
const BLEND = bool({{is-blend}});
const OBJECT_SPACE = bool({{in-object-space}});

// The distance of a sun, or of an orthographic camera.
const FAR_AWAY = 1e9;

// In a blend, a layer without an occlusion map is black. Anything under about 4 / 255 is taken for that.
const NO_OCCLUSION_MAP = 0.015;

struct Example {
    model: mat4x4f,
    modelForNormals: mat4x4f, // the inverse transpose
    viewProjection: mat4x4f,
    eye: vec4f,   // (position, 1), or for an orthographic camera (the direction towards it, 0)
    toSun: vec3f, // unit
    sunlight: vec3f,
    ambient: vec3f,
}

@group(0) @binding(0) var<uniform> example: Example;
@group(0) @binding(1) var mapSampler: sampler;
@group(0) @binding(2) var colorMap: {{map-type}}; // sRGB
@group(0) @binding(3) var normalMap: {{map-type}};
@group(0) @binding(4) var ormMap: {{map-type}};

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @location(3) clipDepth: vec2f, // z and w
    @location(4) mapPosition: vec3f,
    @location(5) mapNormal: vec3f,
    @location(6) vertexColor: vec3f,
}

struct Output {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32, // without DEPTH_WRITE, remove it to get early depth tests back
}

// v runs down the image.
@vertex
fn vertexMain(
    @location(0) position: vec3f, @location(1) normal: vec3f, @location(2) uv: vec2f, @location(3) color: vec3f,
) -> Varyings {
    var output: Varyings;
    // Positions are relative to the eye, or under an orthographic camera to the model's origin. Far out in the world, a float has
    // too few bits left to tell one pixel's position from the next.
    let origin = select(example.model[3].xyz, example.eye.xyz, example.eye.w > 0.0);
    output.position = (example.model * vec4f(position, 0.0)).xyz + (example.model[3].xyz - origin);
    output.normal = (example.modelForNormals * vec4f(normal, 0.0)).xyz;
    output.uv = uv * vec2f({{uv-scale}}) + uv.yx * vec2f({{uv-shear}}) + vec2f({{uv-offset}});
    if (STACKED) {
        // Each layer's tiling is a uniform.
        output.uv = uv;
        output.mapPosition = select((example.model * vec4f(position, 1.0)).xyz, position, OBJECT_SPACE);
        output.mapNormal = normalize(select(output.normal, normal, OBJECT_SPACE));
        output.vertexColor = color;
    }
    // A perspective eye has x = y = w = 0 in clip space. They are set so, since the product leaves rounding errors in them.
    let clipOrigin = example.viewProjection * vec4f(origin, 1.0);
    output.clip = select(clipOrigin, vec4f(0.0, 0.0, clipOrigin.z, 0.0), example.eye.w > 0.0)
        + example.viewProjection * vec4f(output.position, 0.0);
    output.clipDepth = output.clip.zw;
    return output;
}

fn readMap(map: {{map-type}}, pixel: ReliefPixel) -> vec4f {
    return textureSampleGrad(map, mapSampler, pixel.uv, {{layer}}pixel.uvDx, pixel.uvDy);
}

fn lightAt(pixel: ReliefPixel) -> vec3f {
    var normal: vec3f;
    if (NORMAL_MAP || BLEND) {
        normal = reliefMappedNormal(pixel, readMap(normalMap, pixel).xyz * 2.0 - 1.0);
    } else {
        normal = reliefNormal(pixel);
    }
    var occlusion = 0.0;
    if (OCCLUSION_MAP || BLEND) {
        occlusion = readMap(ormMap, pixel).r;
    }
    let lacksOcclusionMap = select(!OCCLUSION_MAP, occlusion < NO_OCCLUSION_MAP, BLEND);
    if (lacksOcclusionMap) {
        occlusion = reliefOcclusion(pixel);
    }
    var sun = max(dot(normal, example.toSun), 0.0);
    if (sun > 0.0) {
        sun *= reliefVisibility(pixel, example.toSun, FAR_AWAY, {{light-radius}});
    }
    return example.ambient * occlusion + example.sunlight * sun;
}

@fragment
fn fragmentMain(input: Varyings, @builtin(front_facing) front: bool) -> Output {
    let ray = select(-example.eye.xyz, input.position, example.eye.w > 0.0);
    let eyeDistance = select(FAR_AWAY, length(ray), example.eye.w > 0.0);
    let normal = select(-input.normal, input.normal, front);
    let pixel = {{trace}}(input.position, normal, input.uv, normalize(ray), eyeDistance{{site}});

    var color = vec4f({{color}}, 1.0);
    if (COLOR_MAP || BLEND) {
        color *= readMap(colorMap, pixel);
    }
    if (!pixel.found || (CUTOUT && color.a < {{cutoff}})) {
        discard;
    }

    var output: Output;
    // The hit's clip z and w are the polygon's plus those of the step from there.
    let hit = input.clipDepth + (example.viewProjection * vec4f(pixel.position - input.position, 0.0)).zw;
    output.depth = select(input.clip.z, hit.x / hit.y, DEPTH_WRITE);

    var radiance = color.rgb;
    if (RELIEF_TECHNIQUE != RELIEF_FLAT) {
        radiance *= lightAt(pixel);
    }
    output.color = vec4f(pow(radiance, vec3f(1.0 / 2.2)), 1.0);
    return output;
}
