#include "viewpoint.glsl"
#include "sky.glsl"

in vec2 screenUv;
layout(location = 0) out vec4 color;

#if defined(SKY_FACES)
uniform samplerCube skyFaces;

vec3 background(vec3 direction) {
    return skyIntensity * texture(skyFaces, direction).rgb;
}
#elif defined(SKY_PROCEDURAL)
#include "daylight.glsl"

vec3 background(vec3 direction) {
    return skyIntensity * daylight(direction);
}
#else
vec3 background(vec3 direction) {
    return vec3(0.1);
}
#endif

// From clip space to a ray, without the eye's position, whose size would swamp the direction's low bits.
uniform mat4 clipToDirection;

void main() {
    vec3 ray = viewOrthographic ? viewForward : (clipToDirection * vec4(screenUv * 2.0 - 1.0, 0.0, 1.0)).xyz;
    color = vec4(background(skyDirection(normalize(ray))), 1.0);
}
