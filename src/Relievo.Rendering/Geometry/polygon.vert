#include "math.glsl"
#include "viewpoint.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 uvs; // the height's set, then the other
layout(location = 3) in vec3 gradientU;
layout(location = 4) in vec3 gradientV;
layout(location = 5) in vec4 tangent;
layout(location = 6) in vec4 limits;
layout(location = 7) in vec3 color;

uniform mat4 model;
// A float loses precision far from the origin. So positions are measured from an anchor in the mesh, and the large translations
// of the anchor and the eye cancel on the CPU.
uniform vec3 anchor;
uniform vec3 anchorFromEye;
uniform mat4 anchorToClip;
uniform mat4 modelForNormals;
uniform float modelHandedness;
uniform mat3x2 heightTransform;
uniform vec2 wholeTiles; // dropped before interpolation, which rounds large coordinates badly

out vec3 vPosition;
out vec3 vFromEye;
out vec3 vNormal;
out vec4 vUvs;
out vec3 vGradientU;
out vec3 vGradientV;
out vec4 vTangent;
flat out vec4 vLimits;
out vec3 vColor;
#if RELIEF_TRIPLANAR || RELIEF_BLEND
uniform bool maskOnOtherSet;
out vec3 vObjectPosition;
out vec3 vObjectNormal;
out vec2 vMaskUv;
out float vOffset; // of real geometry, along the normal; it comes in place of the tangent
#endif

void main() {
    vPosition = (model * vec4(position, 1.0)).xyz;
    vFromEye = mat3(model) * (position - anchor) + anchorFromEye;
    vNormal = reliefSafeNormalize(mat3(modelForNormals) * normal);
    vUvs = vec4(heightTransform * vec3(uvs.xy, 1.0) - wholeTiles, uvs.zw);
    vec3 u = mat3(modelForNormals) * gradientU;
    vec3 v = mat3(modelForNormals) * gradientV;
    vGradientU = heightTransform[0].x * u + heightTransform[1].x * v;
    vGradientV = heightTransform[0].y * u + heightTransform[1].y * v;
    vTangent = vec4(reliefSafeNormalize(mat3(model) * tangent.xyz), tangent.w * modelHandedness);
    vLimits = limits;
    vColor = color;
    gl_Position = anchorToClip * vec4(position - anchor, 1.0);
#if RELIEF_TRIPLANAR || RELIEF_BLEND
    vObjectPosition = position;
    vObjectNormal = normal;
    vMaskUv = maskOnOtherSet ? uvs.zw : uvs.xy;
    vOffset = STACK_DISPLACED == 0 ? 0.0 : tangent.x;
    gl_Position += viewProjection * vec4(vNormal * vOffset, 0.0);
#endif
}
