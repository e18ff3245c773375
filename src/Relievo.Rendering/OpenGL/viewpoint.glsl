// The uniforms that Viewpoint.Bind sets.
uniform mat4 viewProjection;
uniform mat4 inverseViewProjection;
uniform vec3 viewEye;
uniform vec3 viewForward;
uniform bool viewOrthographic;
uniform vec4 viewClipPlane;
uniform vec4 viewDepthTerms; // clip z = x * view z + y, clip w = z * view z + w

// From the eye to a point. An orthographic camera's rays are parallel and begin on the plane through the eye.
vec3 viewRayAlong(vec3 fromEye) {
    return viewOrthographic ? viewForward * dot(fromEye, viewForward) : fromEye;
}

vec3 viewRayTo(vec3 position) {
    return viewRayAlong(position - viewEye);
}

// Metres from the origin to where a ray comes through the clip plane; very negative if it does not. The search begins there, so
// that the mirrored view sees stones that stand out of water.
float viewClipTravel(vec3 origin, vec3 direction) {
    float approach = dot(viewClipPlane.xyz, direction);
    return approach > 0.0 ? 1e-5 - dot(viewClipPlane, vec4(origin, 1.0)) / approach : -1e9;
}

// The depth buffer's value at a distance along the camera's axis, and back.
float viewDepthAt(float viewDistance) {
    float clipZ = viewDepthTerms.y - viewDepthTerms.x * viewDistance;
    float clipW = viewDepthTerms.w - viewDepthTerms.z * viewDistance;
    return 0.5 * clipZ / clipW + 0.5;
}

float viewDistanceAt(float depth) {
    float z = 2.0 * depth - 1.0;
    return (z * viewDepthTerms.w - viewDepthTerms.y) / (z * viewDepthTerms.z - viewDepthTerms.x);
}

vec3 viewPositionAt(vec2 uv, float depth) {
    vec4 position = inverseViewProjection * vec4(vec3(uv, depth) * 2.0 - 1.0, 1.0);
    return position.xyz / position.w;
}
