// The sky's light, from the uniforms that SkyRenderer.Bind sets.
uniform vec3 skyHarmonics[9];
uniform samplerCube skyReflections;
uniform vec2 skyRotation; // cosine and sine of the sky's rotation about +y
uniform float skyIntensity;

vec3 skyDirection(vec3 world) {
    return vec3(skyRotation.x * world.x - skyRotation.y * world.z, world.y, skyRotation.y * world.x + skyRotation.x * world.z);
}

// The cosine-weighted mean radiance round a unit normal. A very bright sun can ring below zero on the far side.
vec3 skyIrradiance(vec3 normal) {
    vec3 n = skyDirection(normal);
    vec3 sum = skyHarmonics[0] + skyHarmonics[1] * n.x + skyHarmonics[2] * n.y + skyHarmonics[3] * n.z
        + skyHarmonics[4] * (n.x * n.y) + skyHarmonics[5] * (n.y * n.z) + skyHarmonics[6] * (n.z * n.x)
        + skyHarmonics[7] * (n.x * n.x - n.y * n.y) + skyHarmonics[8] * (3.0 * n.z * n.z - 1.0);
    return skyIntensity * max(sum, 0.0);
}

// The mean radiance under the GGX lobe round a mirror direction. SkyLight's level i of 0 to 5 is blurred for
// the roughness r with 5 r (2 - r) = i.
vec3 skyReflection(vec3 direction, float roughness) {
    return skyIntensity * textureLod(skyReflections, skyDirection(direction), 5.0 * roughness * (2.0 - roughness)).rgb;
}
