#version 330 core
#define RELIEF_VERTEX
{{options}}#include "{{root}}relief.glsl"

// The mesh itself is in reliefShellMap, in world space. Draw the triangles of relief_hull.bin, with back faces culled.
// Each vertex there is one number: 8 * its face + its corner of that face's prism.
layout(location = 0) in float code;

uniform mat4 viewProjection;
uniform vec4 eye; // (position, 1), or for an orthographic camera (the direction towards it, 0)

out vec3 vPosition;
out vec3 vRay;
out vec4 vClip;
out vec3 vPlace; // within the prism: two barycentric coordinates and the height
flat out int vFace;

void main() {
    vFace = int(code) >> 3;
    vPlace = reliefHullPlace(int(code));
    vPosition = reliefHullPosition(int(code));
    vRay = vPosition * eye.w - eye.xyz;
    vClip = viewProjection * vec4(vPosition, 1.0);
    gl_Position = vClip;
}
