#version 330 core

// Whether the material is triplanar or blended, and whether its mapping moves with the object.
#define STACKED {{is-stacked}}
#define OBJECT_SPACE {{in-object-space}}

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv; // v runs down the image

uniform mat4 model;
uniform mat4 viewProjection;
uniform vec4 eye; // (position, 1), or for an orthographic camera (the direction towards it, 0)

out vec3 vPosition;
out vec3 vRay;
out vec4 vClip;
out vec3 vNormal;
out vec2 vUv;

#if STACKED
layout(location = 3) in vec3 color;
out vec3 vMapPosition;
out vec3 vMapNormal;
out vec3 vColor;
#endif

void main() {
    // Positions are relative to the eye, or under an orthographic camera to the model's origin. Far out in the world, a float has
    // too few bits left to tell one pixel's position from the next.
    vec3 origin = eye.w > 0.0 ? eye.xyz : model[3].xyz;
    vPosition = mat3(model) * position + (model[3].xyz - origin);
    vRay = eye.w > 0.0 ? vPosition : -eye.xyz;
    vNormal = transpose(inverse(mat3(model))) * normal;
#if STACKED
    // Each layer's tiling is a uniform.
    vUv = uv;
    vMapPosition = OBJECT_SPACE == 1 ? position : (model * vec4(position, 1.0)).xyz;
    vMapNormal = normalize(OBJECT_SPACE == 1 ? normal : vNormal);
    vColor = color;
#else
    vUv = uv * vec2({{uv-scale}}) + uv.yx * vec2({{uv-shear}}) + vec2({{uv-offset}});
#endif
    // A perspective eye has x = y = w = 0 in clip space. They are set so, since the product leaves rounding errors in them.
    vec4 clipOrigin = viewProjection * vec4(origin, 1.0);
    if (eye.w > 0.0) {
        clipOrigin.xyw = vec3(0.0);
    }
    vClip = clipOrigin + viewProjection * vec4(vPosition, 0.0);
    gl_Position = vClip;
}
