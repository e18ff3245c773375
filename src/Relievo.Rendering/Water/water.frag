#include "viewpoint.glsl"
#include "sky.glsl"
#include "screen_trace.glsl"
#include "dielectric.glsl"

uniform sampler2D aboveColors, aboveDepths, belowColors, belowDepths;
uniform mat4 aboveToClip, aboveFromClip, belowToClip, belowFromClip;
uniform vec3 waterCenter;
uniform vec3 waterTint;
uniform float waterIndex;
uniform vec4 waves[WAVE_COUNT]; // wave vector, phase, amplitude
uniform int waveCount;          // not a constant: unrolled, the loop would take longer to compile than to run
uniform float footprint;        // the share of a pixel's width that one sample stands for

in vec3 vPosition;
layout(location = 0) out vec4 outColor;

const vec3 UP = vec3(0.0, 1.0, 0.0);

// The surface at a point, as the sum of the waves.
struct Ripple {
    vec2 slope;
    vec3 hessian;   // the height's second derivatives: xx, zz and xz
    float variance; // of the slopes that were too fine to draw
};

// The columns of `pixel` are a sample's two sides on the water.
Ripple rippleAt(vec2 position, mat2 pixel) {
    Ripple ripple = Ripple(vec2(0.0), vec3(0.0), 0.0);
    for (int i = waveCount - 1; i >= 0; i--) {
        vec2 k = waves[i].xy;
        float phase = dot(k, position - waterCenter.xz) + waves[i].z;
        float amplitude = waves[i].w;
        // A wave fades out as its phase moves by 0.7 to 2.4 radians across the sample. It would alias at pi.
        vec2 phasePerPixel = k * pixel;
        float kept = 1.0 - smoothstep(0.5, 6.0, dot(phasePerPixel, phasePerPixel));
        ripple.slope += k * (amplitude * kept * cos(phase));
        ripple.hessian -= k.xyx * k.xyy * (amplitude * kept * sin(phase));
        ripple.variance += 0.5 * dot(k, k) * amplitude * amplitude * (1.0 - kept * kept);
    }
    return ripple;
}

// The factor by which ripples brighten a point under water. Each is a lens for the first light:
//
//     a slope s turns the refracted ray by about (1 - 1 / index) s
//     so after a path L, a patch of light is mapped by I + L (1 - 1 / index) Hessian
//     and its brightness is 1 / |the determinant of that|
float caustics(vec3 position, float depth, mat2 pixel) {
#if LIGHT_COUNT > 0
    LightSample sun = lightAt(0, position);
    if (sun.direction.y > 0.05) {
        vec3 down = refract(-sun.direction, UP, 1.0 / waterIndex);
        float path = depth / -down.y;
        vec3 hessian = rippleAt(position.xz - down.xz * path, pixel).hessian;
        vec3 stretch = hessian * (min(path, 1.0) * (1.0 - 1.0 / waterIndex) / sun.direction.y);
        float area = (1.0 + stretch.x) * (1.0 + stretch.y) - stretch.z * stretch.z;
        // The sun's width keeps the focus finite. This is 1 where the area is, and at most 3.7.
        float gain = sqrt(1.08 / (area * area + 0.08));

        // Only the sun's part of the light is focused.
        float direct = sun.irradiance.g * sun.direction.y;
        direct *= dielectricVisibility(0, position + sun.direction * (depth / sun.direction.y), UP);
        return mix(1.0, gain, direct / (direct + PI * skyIrradiance(UP).g + 1e-9));
    }
#endif
    return 1.0;
}

vec3 refractedRadiance(vec3 direction, mat2 pixel) {
    ScreenHit bed = traceScreen(belowDepths, belowToClip, belowFromClip, vPosition, direction);

    // Deep water is not black: a little of the sky's light is scattered back from about a metre down.
    vec3 deepColor = 0.2 * skyIrradiance(UP) * waterTint * waterTint * (1.0 - waterTint);
    vec3 position = vPosition + direction * max(bed.travel, 0.0);
    if (textureLod(belowDepths, bed.uv, 0.0).r == 1.0) {
        return deepColor;
    }

    // The light went down through the water before it came back up. Leaving, it spreads over a wider cone, which is why wet
    // things look darker.
    float depth = vPosition.y - position.y;
    vec3 transmittance = pow(waterTint, vec3(max(bed.travel, 0.0) + depth));
    vec3 radiance = textureLod(belowColors, bed.uv, 0.0).rgb * caustics(position, depth, pixel);
    return mix(deepColor, radiance / (waterIndex * waterIndex), transmittance);
}

vec3 reflectedRadiance(vec3 direction, float slopeVariance) {
    ScreenHit hit = traceScreen(aboveDepths, aboveToClip, aboveFromClip, vPosition, direction);
    vec3 radiance = textureLod(aboveColors, hit.uv, 0.0).rgb;
#if LIGHT_COUNT > 0
    for (int i = 0; i < LIGHT_COUNT; i++) {
        // A reflection turns by twice the slope, so it has four times the variance.
        LightSample light = lightAt(i, vPosition);
        float brightness = glint(light, direction, 4.0 * slopeVariance);
        if (brightness > 1e-3) {
            radiance += light.irradiance * (brightness * dielectricVisibility(i, vPosition, UP));
        }
    }
#endif
    return radiance;
}

void main() {
    mat2 pixel = mat2(dFdx(vPosition.xz), dFdy(vPosition.xz)) * footprint;
    vec3 direction = viewOrthographic ? viewForward : normalize(vPosition - viewEye);
    Ripple ripple = rippleAt(vPosition.xz, pixel);

    // A slope that falls away at half the ray's own would mirror the water itself. It is hidden behind the ripple in front of it,
    // so slopes are held just under that.
    float slopeScale = min(1.0, -0.45 * direction.y / max(-dot(ripple.slope, direction.xz), 1e-9));
    vec2 slope = ripple.slope * slopeScale;
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));

    vec3 reflection = reflectedRadiance(reflect(direction, normal), ripple.variance);
    vec3 refraction = refractedRadiance(refract(direction, normal, 1.0 / waterIndex), pixel);
    float reflectance = fresnel(max(-dot(direction, normal), 0.0), 1.0 / waterIndex);
    outColor = vec4(min(mix(refraction, reflection, reflectance), MAX_RADIANCE), 1.0);
}
