// A finished frame or a view's raw values, as sRGB colours for the eye. The view is one of the VIEW_ defines.
uniform sampler2D values; // alpha 0 where nothing was hit
uniform vec3 low;         // the values that map to the two ends of the scale
uniform vec3 high;
in vec2 screenUv;
out vec4 outColor;

// Dark blue through purple and orange to pale yellow: it brightens steadily, so it also reads without colour vision.
vec3 heat(float x) {
    x = 4.0 * clamp(x, 0.0, 1.0);
    vec3 color = mix(vec3(0.03, 0.04, 0.20), vec3(0.35, 0.10, 0.50), clamp(x, 0.0, 1.0));
    color = mix(color, vec3(0.78, 0.22, 0.40), clamp(x - 1.0, 0.0, 1.0));
    color = mix(color, vec3(0.98, 0.58, 0.15), clamp(x - 2.0, 0.0, 1.0));
    return mix(color, vec3(1.0, 0.98, 0.70), clamp(x - 3.0, 0.0, 1.0));
}

vec3 linearToSrgb(vec3 color) {
    vec3 curved = 1.055 * pow(max(color, 1e-9), vec3(1.0 / 2.4)) - 0.055;
    return mix(12.92 * color, curved, step(0.0031308, color));
}

void main() {
    vec4 value = textureLod(values, screenUv, 0.0);
    vec3 scaled = (value.rgb - low) / max(high - low, 1e-20);
#if defined(VIEW_SHADED)
    vec3 color = linearToSrgb(value.rgb);
#elif defined(VIEW_UV)
    vec2 squares = floor(value.xy * 16.0);
    vec3 color = vec3(fract(value.xy), 0.35) * (0.8 + 0.2 * mod(squares.x + squares.y, 2.0));
#elif defined(VIEW_DEPTH)
    vec3 color = vec3(1.0 - 0.85 * scaled.x);
#elif defined(VIEW_FETCHES)
    vec3 color = heat(log2(1.0 + value.x) / log2(1.0 + 128.0));
#elif defined(VIEW_LOD)
    const vec3 FULL_DETAIL = vec3(0.15, 0.65, 0.35);
    const vec3 MIPMAPPED = vec3(0.95, 0.8, 0.2);
    const vec3 FADED = vec3(0.25, 0.35, 0.9);
    vec3 color = mix(mix(FULL_DETAIL, MIPMAPPED, min(value.x, 1.0)), FADED, max(value.x - 1.0, 0.0));
#elif defined(VIEW_ERROR)
    // Right pixels stay dark; wrong ones start bright enough to be seen alone.
    vec3 color = heat(value.x <= 1.0 ? 0.15 * value.x : 0.5 + log2(value.x) / 10.0);
#else
    vec3 color = scaled;
#endif
    outColor = vec4(value.a > 0.0 ? color : vec3(0.13), 1.0);
}
