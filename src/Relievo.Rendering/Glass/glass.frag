// A solid of glass. At each face the ray splits: the stronger part is traced on, and the weaker goes straight to the scene.
#include "viewpoint.glsl"
#include "capture.glsl"
#include "clear_surface.glsl"
#include "surroundings.glsl"
#include "triangle_tree.glsl"

uniform sampler2D behindColors, behindDepths; // the picture so far
uniform mat4 behindToClip, behindFromClip;
uniform mat4 toMesh;
uniform vec2 glassIndices;    // for green and for violet
uniform float glassDispersion;
uniform vec3 glassTint;       // of light that has crossed the thickness
uniform float glassThickness;

in vec2 screenUv;
layout(location = 0) out vec4 outColor;

const int MOST_FACES = 10;
const int COLORS = 8;

// The green ray, and the violet one beside it. Red lies as far to its other side.
struct Beam {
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
        radiance += lights[i].irradiance * glint(lights[i], direction, 2e-4);
    }
#endif
    return radiance;
}

// The radiance that comes back along a beam which has left the glass.
vec3 gather(Beam beam, vec3 view, bool dispersed) {
    // The camera's own picture is the sharper, but it is right only for rays that go nearly the camera's way.
    float onScreen = smoothstep(0.88, 0.96, dot(beam.direction, view));
    float screenTravel = 0.0;
    if (onScreen > 0.0) {
        Sighting sighting = follow(behindDepths, behindToClip, behindFromClip, beam.origin, beam.direction);
        onScreen = sighting.sure ? onScreen : 0.0;
        screenTravel = sighting.travel < 0.0 ? surroundingsTravel(1.0) : sighting.travel;
    }
    float travel = onScreen < 1.0 ? followSurroundings(beam.origin, beam.direction) : 0.0;

    // Every colour is taken to go as far as green. A pixel's samples take turns between them, which fills the spectrum.
    vec3 sum = vec3(0.0);
    vec3 total = vec3(0.0);
    for (int i = 0; i < (dispersed ? COLORS + 1 : 1); i++) {
        float hue = i == 0 ? 0.0 : 2.0 * (float(i) - 1.0 + mix(0.5, sampleTurn.x, sampleTurn.y)) / float(COLORS) - 1.0;
        vec3 origin = mix(beam.origin, beam.violetOrigin, hue);
        vec3 direction = normalize(mix(beam.direction, beam.violetDirection, hue));
        vec3 radiance = glints(direction);
        if (onScreen > 0.0) {
            vec4 clip = behindToClip * vec4(origin + direction * screenTravel, 1.0);
            radiance += onScreen * textureLod(behindColors, 0.5 * clip.xy / max(clip.w, 1e-9) + 0.5, 0.0).rgb;
        }
        if (onScreen < 1.0) {
            radiance += (1.0 - onScreen) * surroundingsAt(origin + direction * travel);
        }

        // How red, green and blue answer to the hue; each one's answers sum to a quarter of the colours' count.
        vec3 answer = max(1.0 - 2.0 * abs(hue - vec3(-0.5, 0.0, 0.5)), 0.0);
        vec3 weight = i > 0 ? answer * glassDispersion : vec3(dispersed ? 0.25 * float(COLORS) * (1.0 - glassDispersion) : 1.0);
        sum += radiance * weight;
        total += weight;
    }
    return sum / total;
}

// Snell's law, for a normal that faces the ray. A ray past the critical angle skims the surface.
vec3 bend(vec3 direction, vec3 normal, float eta) {
    vec3 along = eta * (direction - normal * dot(direction, normal));
    return normalize(along - normal * sqrt(max(1.0 - dot(along, along), 0.0)));
}

void main() {
    vec3 start = viewPositionAt(screenUv, 0.0);
    vec3 view = viewOrthographic ? viewForward : normalize(viewPositionAt(screenUv, 1.0) - viewEye);
    // In the pictures that water shows, rays begin at its surface.
    float approach = dot(viewClipPlane.xyz, view);
    start += view * (approach > 0.0 ? max(-dot(viewClipPlane, vec4(start, 1.0)) / approach, 0.0) : 0.0);

    Beam beam = Beam(start, view, start, view);
    vec3 color = vec3(0.0);
    vec3 weight = vec3(1.0);
    float side = 0.0; // 1 in the air and -1 in the glass, once that is known
    float depth = 1.0;
    bool dispersed = false;
    for (int face = 0; face <= MOST_FACES && weight != vec3(0.0); face++) {
        TreeHit hit = traceTree((toMesh * vec4(beam.origin, 1.0)).xyz, mat3(toMesh) * beam.direction, side);
        vec3 position = beam.origin + beam.direction * hit.travel;
        if (face == 0) {
            depth = hit.travel < 0.0 ? 1.0 : viewDepthAt(dot(position - viewEye, viewForward));
            if (depth >= textureLod(behindDepths, screenUv, 0.0).r) {
                break;
            }
        }

        Beam away = beam;
        vec3 awayWeight = weight;
        if (hit.travel < 0.0 || face == MOST_FACES) {
            weight = vec3(0.0);
        } else {
            // An interpolated normal may have turned away from a ray that its triangle still faces.
            vec3 normal = normalize(hit.normal * mat3(toMesh)) * (hit.leaving ? -1.0 : 1.0);
            normal = normalize(normal - beam.direction * max(dot(normal, beam.direction) + 0.02, 0.0));
#if LIGHT_COUNT > 0
            for (int i = 0; face == 0 && i < LIGHT_COUNT; i++) {
                lights[i] = lightAt(i, position);
                lights[i].irradiance *= clearVisibility(i, position, lights[i].direction);
            }
#endif
            // The violet ray meets the face's tangent plane.
            float violetTravel = dot(position - beam.violetOrigin, normal) / min(dot(beam.violetDirection, normal), -0.02);
            vec3 violet = beam.violetOrigin + beam.violetDirection * violetTravel;
            vec2 eta = hit.leaving ? glassIndices : 1.0 / glassIndices;
            Beam reflected = Beam(position, reflect(beam.direction, normal), violet, reflect(beam.violetDirection, normal));
            Beam refracted =
                Beam(position, bend(beam.direction, normal, eta.x), violet, bend(beam.violetDirection, normal, eta.y));
            float reflectance = fresnel(-dot(beam.direction, normal), eta.x);

            weight *= hit.leaving ? pow(glassTint, vec3(hit.travel / glassThickness)) : vec3(1.0);
            bool trapped = hit.leaving && reflectance > 0.5;
            away = reflected;
            beam = refracted;
            if (trapped) {
                away = refracted;
                beam = reflected;
            }
            awayWeight = weight * (trapped ? 1.0 - reflectance : reflectance);
            weight -= awayWeight;
            side = hit.leaving && !trapped ? 1.0 : -1.0;
        }

        // The rainbow of a faint part is too faint to see.
        float strength = max(max(awayWeight.r, awayWeight.g), awayWeight.b);
        if (strength > 0.002) {
            color += awayWeight * gather(away, view, dispersed && strength > 0.1);
        }
        dispersed = glassDispersion > 0.0;
    }

    if (depth >= textureLod(behindDepths, screenUv, 0.0).r) {
        discard;
    }
    gl_FragDepth = depth;
    // Frames are half floats.
    outColor = vec4(min(color, 30000.0), 1.0);
}
