// Screen-space ray tracing (after McGuire and Mara 2014): follows a ray through a ScreenCapture, by its depths. A "screen point"
// is (u, v, depth), each from 0 to 1.
struct ScreenHit {
    vec2 uv;       // where the picture shows what the ray meets, or else the best guess
    float travel;  // metres to it; negative for the sky
    bool reliable; // false if the ray left the picture, or went behind something
};

const float PIXELS_PER_STEP = 8.0;
const float MAX_SCREEN_STEPS = 24.0;

bool isBehind(sampler2D depths, vec3 screenPoint) {
    float depth = textureLod(depths, screenPoint.xy, 0.0).r;
    return depth < min(screenPoint.z, 1.0);
}

vec3 unproject(mat4 fromClip, vec3 screenPoint) {
    vec4 position = fromClip * vec4(screenPoint * 2.0 - 1.0, 1.0);
    return position.xyz / position.w;
}

vec3 toScreen(vec4 clip) {
    return 0.5 * clip.xyz / max(clip.w, 1e-12) + 0.5;
}

ScreenHit traceScreen(sampler2D depths, mat4 toClip, mat4 fromClip, vec3 origin, vec3 direction) {
    // The ray is cut where it leaves the view's volume, -w <= xyz <= w. Projected, it is still straight, in depth too.
    vec4 clipOrigin = toClip * vec4(origin, 1.0);
    vec4 clipDirection = toClip * vec4(direction, 0.0);
    vec3 lowExits = max(clipOrigin.w + clipOrigin.xyz, 0.0) / max(-clipDirection.w - clipDirection.xyz, 1e-12);
    vec3 highExits = max(clipOrigin.w - clipOrigin.xyz, 0.0) / max(clipDirection.xyz - clipDirection.w, 1e-12);
    vec3 exits = min(lowExits, highExits);
    float exit = min(min(exits.x, exits.y), exits.z);
    vec3 start = toScreen(clipOrigin);
    vec3 delta = toScreen(clipOrigin + clipDirection * exit) - start;

    // March until the next step is behind the depths.
    vec2 size = vec2(textureSize(depths, 0));
    float pixels = min(length(delta.xy * size), size.x + size.y);
    float steps = clamp(ceil(pixels / PIXELS_PER_STEP), 1.0, MAX_SCREEN_STEPS);
    float clearSteps = 0.0;
    while (clearSteps < steps && !isBehind(depths, start + delta * ((clearSteps + 1.0) / steps))) {
        clearSteps += 1.0;
    }
    if (clearSteps == steps) {
        // The sky is not at the far plane but infinitely far, at the ray's vanishing point.
        vec2 endUv = start.xy + delta.xy;
        vec2 vanishing = clipDirection.w > 1e-6 ? 0.5 * clipDirection.xy / clipDirection.w + 0.5 : endUv;
        bool leftByFarPlane = exit == highExits.z;
        bool seesSky = leftByFarPlane && vanishing == clamp(vanishing, 0.0, 1.0) && textureLod(depths, vanishing, 0.0).r == 1.0;
        return ScreenHit(seesSky ? vanishing : endUv, -1.0, seesSky);
    }

    // Bisect that step, to a fifth of a pixel.
    float hitSteps = clearSteps + 1.0;
    for (float stride = 0.5; stride * pixels > 0.1 * steps; stride *= 0.5) {
        hitSteps -= isBehind(depths, start + delta * ((hitSteps - stride) / steps)) ? stride : 0.0;
    }
    vec2 uv = start.xy + delta.xy * (hitSteps / steps);
    vec3 shown = vec3(uv, textureLod(depths, uv, 0.0).r);
    vec3 toShown = unproject(fromClip, shown) - origin;
    float pixelSize = distance(unproject(fromClip, shown + vec3(1.0 / size, 0.0)) - origin, toShown);
    float travel = max(dot(toShown, direction), 0.0);

    // What the picture shows there may only stand in front of the ray. It counts as hit if it is within 4% of the travel and two
    // pixels of the ray. If not, the last clear step is the better guess.
    bool isOnRay = length(toShown - direction * travel) < 0.04 * travel + 2.0 * pixelSize;
    return ScreenHit(isOnRay ? uv : start.xy + delta.xy * (clearSteps / steps), travel, isOnRay);
}
