#include "viewpoint.glsl"
#include "sky.glsl"
#include "capture.glsl"
#include "clear_surface.glsl"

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

struct Ripple {
    vec2 slope;
    vec3 bend;      // the height's second derivatives: xx, zz and xz
    float variance; // of the slopes that were too fine to draw
};

// The columns of `pixel` are a sample's two sides on the water.
Ripple rippleAt(vec2 place, mat2 pixel) {
    Ripple ripple = Ripple(vec2(0.0), vec3(0.0), 0.0);
    for (int i = waveCount - 1; i >= 0; i--) {
        vec2 k = waves[i].xy;
        float phase = dot(k, place - waterCenter.xz) + waves[i].z;
        vec2 turned = k * pixel;
        float kept = 1.0 - smoothstep(0.5, 6.0, dot(turned, turned));
        ripple.slope += k * (waves[i].w * kept * cos(phase));
        ripple.bend -= k.xyx * k.xyy * (waves[i].w * kept * sin(phase));
        ripple.variance += 0.5 * dot(k, k) * waves[i].w * waves[i].w * (1.0 - kept * kept);
    }
    return ripple;
}

// Each ripple is a lens. How much they brighten a point under water: the sun's share of its light, over the area into which
// the surface above it spreads a unit of area.
float caustics(vec3 point, float depth, mat2 pixel) {
#if LIGHT_COUNT > 0
    LightSample sun = lightAt(0, point);
    if (sun.direction.y > 0.05) {
        vec3 down = refract(-sun.direction, UP, 1.0 / waterIndex);
        float path = depth / -down.y;
        vec3 focus =
            rippleAt(point.xz - down.xz * path, pixel).bend * (min(path, 1.0) * (1.0 - 1.0 / waterIndex) / sun.direction.y);
        float area = (1.0 + focus.x) * (1.0 + focus.y) - focus.z * focus.z;
        float direct = sun.irradiance.g * sun.direction.y;
        direct *= clearVisibility(0, point + sun.direction * (depth / sun.direction.y), UP);

        // The sun's width keeps the focus finite.
        return mix(1.0, sqrt(1.08 / (area * area + 0.08)), direct / (direct + 3.14159265 * skyIrradiance(UP).g + 1e-9));
    }
#endif
    return 1.0;
}

vec3 underWater(vec3 direction, mat2 pixel) {
    Sighting bed = follow(belowDepths, belowToClip, belowFromClip, vPosition, direction);

    // Deep water is not black: a little of the sky's light is scattered back from about a metre down.
    vec3 deep = 0.2 * skyIrradiance(UP) * waterTint * waterTint * (1.0 - waterTint);
    vec3 point = vPosition + direction * max(bed.travel, 0.0);
    if (textureLod(belowDepths, bed.uv, 0.0).r == 1.0) {
        return deep;
    }

    // The light went down through the water before it came back up. Leaving, it spreads over a wider cone, which is why wet
    // things look darker.
    float depth = vPosition.y - point.y;
    vec3 passed = pow(waterTint, vec3(max(bed.travel, 0.0) + depth));
    vec3 radiance = textureLod(belowColors, bed.uv, 0.0).rgb * caustics(point, depth, pixel);
    return mix(deep, radiance / (waterIndex * waterIndex), passed);
}

void main() {
    mat2 pixel = mat2(dFdx(vPosition.xz), dFdy(vPosition.xz)) * footprint;
    vec3 direction = viewOrthographic ? viewForward : normalize(vPosition - viewEye);
    Ripple ripple = rippleAt(vPosition.xz, pixel);

    // A slope so steep that it would mirror the water itself is hidden behind the ripple in front of it.
    vec2 slope = ripple.slope * min(1.0, -0.45 * direction.y / max(-dot(ripple.slope, direction.xz), 1e-9));
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    vec3 mirrored = reflect(direction, normal);
    vec3 reflection = textureLod(aboveColors, follow(aboveDepths, aboveToClip, aboveFromClip, vPosition, mirrored).uv, 0.0).rgb;
#if LIGHT_COUNT > 0
    for (int i = 0; i < LIGHT_COUNT; i++) {
        LightSample light = lightAt(i, vPosition);
        float shine = glint(light, mirrored, 4.0 * ripple.variance);
        if (shine > 1e-3) {
            reflection += light.irradiance * (shine * clearVisibility(i, vPosition, UP));
        }
    }
#endif

    vec3 refraction = underWater(refract(direction, normal, 1.0 / waterIndex), pixel);
    // Frames are half floats.
    outColor = vec4(min(mix(refraction, reflection, fresnel(max(-dot(direction, normal), 0.0), 1.0 / waterIndex)), 30000.0), 1.0);
}
