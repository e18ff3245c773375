// The procedural sky. It is painted, not simulated: gradients whose colours follow the sun's height, and one layer of cloud.
// So its numbers are choices of appearance, and have no derivation.
uniform vec3 sunDirection;
uniform vec3 sunDisc; // zero where the light itself stands in for it

float latticeValue(ivec2 point) {
    uint hash = uint(point.x) * 0x2C1B3C6Du + uint(point.y) * 0x297A2D39u;
    hash = (hash ^ (hash >> 15)) * 0x7FEB352Du;
    return float(int((hash ^ (hash >> 13)) & 0xFFFFu)) / 32768.0 - 1.0;
}

float valueNoise(vec2 p) {
    ivec2 cell = ivec2(floor(p));
    vec2 f = fract(p);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(latticeValue(cell), latticeValue(cell + ivec2(1, 0)), f.x),
        mix(latticeValue(cell + ivec2(0, 1)), latticeValue(cell + ivec2(1, 1)), f.x), f.y);
}

// Each octave is turned against the last, which hides the lattice.
float cloudDensity(vec2 p, int octaves) {
    float sum = 0.0;
    float weight = 0.5;
    for (int octave = 0; octave < octaves; octave++) {
        sum += weight * valueNoise(p);
        p = mat2(1.72, 1.29, -1.29, 1.72) * p + 7.3;
        weight *= 0.52;
    }
    return sum;
}

vec3 withClouds(vec3 clear, vec3 direction, vec3 sunlight, vec3 shade, float nearSun) {
    // The layer curves down to the horizon, so that far clouds crowd together but stay resolved.
    vec2 p = 2.1 * direction.xz / (direction.y + 0.22) + vec2(31.4, 12.9);
    float density = cloudDensity(p, 6);
    float cover = smoothstep(0.12, 0.4, density) * smoothstep(0.0, 0.16, direction.y);

    // A cloud is bright where there is less of it toward the sun, and its thin edges glow when the sun is behind it.
    float thinningToSun = density - cloudDensity(p + 0.22 * sunDirection.xz, 3);
    float lit = clamp(0.55 + 2.2 * thinningToSun - 0.9 * max(density - 0.25, 0.0), 0.0, 1.0);
    return mix(clear, shade + sunlight * (lit * lit * 0.95 + nearSun * (1.2 - cover)), 0.92 * cover);
}

vec3 daylight(vec3 direction) {
    float noon = smoothstep(0.08, 0.6, sunDirection.y);
    float brightness = mix(0.06, 1.0, smoothstep(-0.25, 0.12, sunDirection.y));
    float sunCosine = dot(direction, sunDirection);
    float sunward = 0.5 + 0.5 * sunCosine;
    vec3 sunlight = mix(vec3(1.15, 0.58, 0.26), vec3(1.0, 0.93, 0.82), noon) * smoothstep(-0.18, 0.02, sunDirection.y);
    vec3 haze = mix(vec3(0.72, 0.62, 0.62), vec3(0.62, 0.71, 0.82), noon) + sunlight * (sunward * sunward * mix(0.6, 0.2, noon));

    if (direction.y < 0.0) {
        // A plain that fades into the haze, dark and even enough to set off a single sample.
        vec3 ground = mix(vec3(0.085, 0.08, 0.078), vec3(0.24, 0.235, 0.24), exp(3.5 * direction.y));
        return brightness * mix(ground, haze, exp(16.0 * direction.y));
    }

    vec3 zenith = mix(vec3(0.11, 0.23, 0.5), vec3(0.13, 0.28, 0.64), noon);
    vec3 middle = mix(vec3(0.33, 0.52, 0.78), vec3(0.3, 0.52, 0.84), noon);
    vec3 color = mix(mix(zenith, middle, exp(-2.6 * direction.y)), haze, exp(-7.0 * direction.y));
    float nearSun = exp(9.0 * (sunCosine - 1.0));
    color += sunlight * smoothstep(0.0, 0.05, direction.y) * (0.35 * nearSun + 0.9 * exp(140.0 * (sunCosine - 1.0)));
    color += sunDisc * smoothstep(0.99985, 0.99993, sunCosine);
    vec3 cloudShade = mix(vec3(0.46, 0.42, 0.52), vec3(0.54, 0.58, 0.68), noon);
    return brightness * withClouds(color, direction, sunlight, cloudShade, nearSun);
}
