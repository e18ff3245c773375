#version 330 core
#define RELIEF_VERTEX
{{options}}#include "{{root}}relief.glsl"

// The mesh itself is in reliefShellMap, in world space. Draw the triangles of relief_hull.bin, with back faces culled.
layout(location = 0) in float code;

uniform mat4 viewProjection;
uniform vec4 eye;

out vec3 vPosition;
out vec3 vRay;
out vec4 vClip;
out vec3 vPlace;
flat out int vFace;

void main() {
    vFace = int(code) >> 3;
    vPlace = reliefHullPlace(int(code));
    vPosition = reliefHullPosition(int(code));
    vRay = vPosition * eye.w - eye.xyz;
    vClip = viewProjection * vec4(vPosition, 1.0);
    gl_Position = vClip;
}
