// Follows a ray through a picture that was drawn from somewhere else, by its depths (after McGuire and Mara 2014).
struct Sighting {
    vec2 uv;      // where the picture shows what the ray meets, or else the best guess
    float travel; // metres to it; negative for the sky
    bool sure;    // false if the ray left the picture, or went behind something
};

bool isBehind(sampler2D depths, vec3 point) {
    float depth = textureLod(depths, point.xy, 0.0).r;
    return depth < min(point.z, 1.0);
}

vec3 unproject(mat4 fromClip, vec3 point) {
    vec4 position = fromClip * vec4(point * 2.0 - 1.0, 1.0);
    return position.xyz / position.w;
}

Sighting follow(sampler2D depths, mat4 toClip, mat4 fromClip, vec3 origin, vec3 direction) {
    const float PIXELS_PER_STEP = 8.0;
    const float MOST_STEPS = 24.0;

    // The ray is cut to the view's volume. Projected, it is still straight, in depth too.
    vec4 start = toClip * vec4(origin, 1.0);
    vec4 heading = toClip * vec4(direction, 0.0);
    vec3 lowExit = max(start.w + start.xyz, 0.0) / max(-heading.w - heading.xyz, 1e-12);
    vec3 highExit = max(start.w - start.xyz, 0.0) / max(heading.xyz - heading.w, 1e-12);
    vec3 exits = min(lowExit, highExit);
    float reach = min(min(exits.x, exits.y), exits.z);
    vec4 end = start + heading * reach;
    vec3 first = 0.5 * start.xyz / max(start.w, 1e-12) + 0.5;
    vec3 span = 0.5 * end.xyz / max(end.w, 1e-12) + 0.5 - first;

    vec2 size = vec2(textureSize(depths, 0));
    float pixels = min(length(span.xy * size), size.x + size.y);
    float steps = clamp(ceil(pixels / PIXELS_PER_STEP), 1.0, MOST_STEPS);
    float clear = 0.0;
    while (clear < steps && !isBehind(depths, first + span * ((clear + 1.0) / steps))) {
        clear += 1.0;
    }
    if (clear == steps) {
        // The sky is not at the far plane but infinitely far, where the direction alone decides.
        vec2 vanishing = heading.w > 1e-6 ? 0.5 * heading.xy / heading.w + 0.5 : first.xy + span.xy;
        bool open = reach == highExit.z && vanishing == clamp(vanishing, 0.0, 1.0) && textureLod(depths, vanishing, 0.0).r == 1.0;
        return Sighting(open ? vanishing : first.xy + span.xy, -1.0, open);
    }

    // Bisection, to a fifth of a pixel.
    float behind = clear + 1.0;
    for (float stride = 0.5; stride * pixels > 0.1 * steps; stride *= 0.5) {
        behind -= isBehind(depths, first + span * ((behind - stride) / steps)) ? stride : 0.0;
    }
    vec2 uv = first.xy + span.xy * (behind / steps);
    vec3 stored = vec3(uv, textureLod(depths, uv, 0.0).r);
    vec3 offset = unproject(fromClip, stored) - origin;
    float pixel = distance(unproject(fromClip, stored + vec3(1.0 / size, 0.0)) - origin, offset);
    float travel = max(dot(offset, direction), 0.0);

    // What the picture shows there may only stand in front of the ray. Then what was seen just before is the better guess.
    bool met = length(offset - direction * travel) < 0.04 * travel + 2.0 * pixel;
    return Sighting(met ? uv : first.xy + span.xy * (clear / steps), travel, met);
}
