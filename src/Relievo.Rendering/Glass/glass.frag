// A solid of glass. At each face the ray splits: the stronger part is traced on, and the weaker goes straight to the scene.
#include "viewpoint.glsl"
#include "screen_trace.glsl"
#include "dielectric.glsl"
#include "reflection_probe.glsl"
#include "bvh.glsl"

uniform sampler2D behindColors, behindDepths; // the picture so far
uniform mat4 behindToClip, behindFromClip;
uniform mat4 toMesh;
uniform vec2 glassIndices;    // for green and for violet
uniform float glassDispersion;
uniform vec3 glassTint;       // of light that has crossed the thickness
uniform float glassThickness;

in vec2 screenUv;
layout(location = 0) out vec4 outColor;

const int MAX_BOUNCES = 10;
// The hues that a dispersed ray is sampled at, besides green.
const int HUES = 8;
// A ray that would add less than this fraction of its radiance, half a step of an 8-bit picture, is dropped.
const float MIN_WEIGHT = 0.002;
// The rainbow of a ray with less weight than this is too faint to see.
const float MIN_DISPERSED_WEIGHT = 0.1;
// Normals are bent so that no ray meets them at a smaller cosine.
const float MIN_COSINE = 0.02;
// The variance, in square radians, by which glints are blurred.
const float GLINT_BLUR = 2e-4;

// The green ray, and the violet one beside it. A hue of 0 is green and 1 violet; red, at -1, lies as far to the other side.
struct RayPair {
    vec3 origin;
    vec3 direction;
    vec3 violetOrigin;
    vec3 violetDirection;
};

#if LIGHT_COUNT > 0
LightSample lights[LIGHT_COUNT]; // as they reach the point that the eye sees
#endif

vec3 glints(vec3 direction) {
    vec3 radiance = vec3(0.0);
#if LIGHT_COUNT > 0
    for (int i = 0; i < LIGHT_COUNT; i++) {
        radiance += lights[i].irradiance * glint(lights[i], direction, GLINT_BLUR);
    }
#endif
    return radiance;
}

// The radiance that comes back along rays which have left the glass.
vec3 sceneRadiance(RayPair rays, vec3 view, bool dispersed) {
    // The camera's own picture is sharper than the probe, but it is right only for rays that go nearly the camera's way.
    // It takes over between 28 and 16 degrees from that.
    float onScreen = smoothstep(0.88, 0.96, dot(rays.direction, view));
    float screenTravel = 0.0;
    if (onScreen > 0.0) {
        ScreenHit hit = traceScreen(behindDepths, behindToClip, behindFromClip, rays.origin, rays.direction);
        onScreen = hit.reliable ? onScreen : 0.0;
        screenTravel = hit.travel < 0.0 ? probeTravel(1.0) : hit.travel;
    }
    float travel = onScreen < 1.0 ? traceProbe(rays.origin, rays.direction) : 0.0;

    // Sample 0 is green, and stands for the light that is not dispersed. The others divide the spectrum, and a pixel's samples
    // shift them so that it is filled. Every hue is taken to go as far as green.
    float hueShift = isSupersampled ? samplePhase : 0.5;
    float undispersedWeight = dispersed ? 0.25 * float(HUES) * (1.0 - glassDispersion) : 1.0;
    vec3 sum = vec3(0.0);
    vec3 totalWeight = vec3(0.0);
    for (int i = 0; i < (dispersed ? HUES + 1 : 1); i++) {
        float hue = i == 0 ? 0.0 : 2.0 * (float(i) - 1.0 + hueShift) / float(HUES) - 1.0;
        vec3 origin = mix(rays.origin, rays.violetOrigin, hue);
        vec3 direction = normalize(mix(rays.direction, rays.violetDirection, hue));
        vec3 radiance = glints(direction);
        if (onScreen > 0.0) {
            vec4 clip = behindToClip * vec4(origin + direction * screenTravel, 1.0);
            radiance += onScreen * textureLod(behindColors, 0.5 * clip.xy / max(clip.w, 1e-9) + 0.5, 0.0).rgb;
        }
        if (onScreen < 1.0) {
            radiance += (1.0 - onScreen) * probeRadiance(origin + direction * travel);
        }

        // Red, green and blue each respond to the hue with a triangle, whose samples sum to HUES / 4.
        vec3 response = max(1.0 - 2.0 * abs(hue - vec3(-0.5, 0.0, 0.5)), 0.0);
        vec3 weight = i > 0 ? response * glassDispersion : vec3(undispersedWeight);
        sum += radiance * weight;
        totalWeight += weight;
    }
    return sum / totalWeight;
}

// Snell's law, for a normal that faces the ray. Past the critical angle, where GLSL's refract gives zero, the ray skims the face.
vec3 refractOrSkim(vec3 direction, vec3 normal, float eta) {
    vec3 tangential = eta * (direction - normal * dot(direction, normal));
    return normalize(tangential - normal * sqrt(max(1.0 - dot(tangential, tangential), 0.0)));
}

// The hit's normal in the world, facing the ray. An interpolated normal may have turned away from a ray that its triangle faces.
vec3 facingNormal(BvhHit hit, vec3 direction) {
    vec3 normal = normalize(hit.normal * mat3(toMesh)) * (hit.leaving ? -1.0 : 1.0);
    return normalize(normal - direction * max(dot(normal, direction) + MIN_COSINE, 0.0));
}

// Splits the rays at a face, which the green one meets at `position`. Returns the fraction that is reflected.
float split(RayPair rays, vec3 position, vec3 normal, bool leaving, out RayPair reflected, out RayPair refracted) {
    // The violet ray is not traced, but meets the face's tangent plane.
    float violetTravel = dot(position - rays.violetOrigin, normal) / min(dot(rays.violetDirection, normal), -MIN_COSINE);
    vec3 violet = rays.violetOrigin + rays.violetDirection * violetTravel;
    vec2 eta = leaving ? glassIndices : 1.0 / glassIndices;
    reflected = RayPair(position, reflect(rays.direction, normal), violet, reflect(rays.violetDirection, normal));
    refracted = RayPair(
        position, refractOrSkim(rays.direction, normal, eta.x), violet, refractOrSkim(rays.violetDirection, normal, eta.y));
    return fresnel(-dot(rays.direction, normal), eta.x);
}

void main() {
    vec3 start = viewPositionAt(screenUv, 0.0);
    vec3 view = viewOrthographic ? viewForward : normalize(viewPositionAt(screenUv, 1.0) - viewEye);
    // In the pictures that water shows, rays begin at its surface.
    float approach = dot(viewClipPlane.xyz, view);
    start += view * (approach > 0.0 ? max(-dot(viewClipPlane, vec4(start, 1.0)) / approach, 0.0) : 0.0);

    RayPair rays = RayPair(start, view, start, view);
    vec3 color = vec3(0.0);
    vec3 throughput = vec3(1.0);
    float faces = BOTH_FACES; // until the first hit tells whether the ray is in the air or in the glass
    float depth = 1.0;
    bool dispersed = false;
    for (int bounce = 0; bounce <= MAX_BOUNCES && throughput != vec3(0.0); bounce++) {
        BvhHit hit = traceBvh((toMesh * vec4(rays.origin, 1.0)).xyz, mat3(toMesh) * rays.direction, faces);
        vec3 position = rays.origin + rays.direction * hit.travel;
        if (bounce == 0) {
            depth = hit.travel < 0.0 ? 1.0 : viewDepthAt(dot(position - viewEye, viewForward));
            if (depth >= textureLod(behindDepths, screenUv, 0.0).r) {
                break;
            }
        }

        // The part that goes straight to the scene. After a miss or the last bounce, that is all of it.
        RayPair escaping = rays;
        vec3 escapingWeight = throughput;
        if (hit.travel < 0.0 || bounce == MAX_BOUNCES) {
            throughput = vec3(0.0);
        } else {
            vec3 normal = facingNormal(hit, rays.direction);
#if LIGHT_COUNT > 0
            for (int i = 0; bounce == 0 && i < LIGHT_COUNT; i++) {
                lights[i] = lightAt(i, position);
                lights[i].irradiance *= dielectricVisibility(i, position, lights[i].direction);
            }
#endif
            RayPair reflected;
            RayPair refracted;
            float reflectance = split(rays, position, normal, hit.leaving, reflected, refracted);
            throughput *= hit.leaving ? pow(glassTint, vec3(hit.travel / glassThickness)) : vec3(1.0);
            bool staysInside = hit.leaving && reflectance > 0.5;
            escaping = reflected;
            rays = refracted;
            if (staysInside) {
                escaping = refracted;
                rays = reflected;
            }
            escapingWeight = throughput * (staysInside ? 1.0 - reflectance : reflectance);
            throughput -= escapingWeight;
            faces = hit.leaving && !staysInside ? FRONT_FACES : BACK_FACES;
        }

        float weight = max(max(escapingWeight.r, escapingWeight.g), escapingWeight.b);
        if (weight > MIN_WEIGHT) {
            color += escapingWeight * sceneRadiance(escaping, view, dispersed && weight > MIN_DISPERSED_WEIGHT);
        }
        dispersed = glassDispersion > 0.0;
    }

    if (depth >= textureLod(behindDepths, screenUv, 0.0).r) {
        discard;
    }
    gl_FragDepth = depth;
    outColor = vec4(min(color, MAX_RADIANCE), 1.0);
}
