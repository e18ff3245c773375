#version 330 core
#define RELIEF_VERTEX
{{options}}#include "{{root}}relief.glsl"

// The mesh itself is in reliefShellMap, in world space. Draw the triangles of relief_hull.bin, with back faces culled.
layout(location = 0) in float code;

uniform mat4 viewProjection;

out vec3 vPosition;
out vec3 vPlace;
flat out int vFace;

void main() {
    vFace = int(code) >> 3;
    vPlace = reliefHullPlace(int(code));
    vPosition = reliefHullPosition(int(code));
    gl_Position = viewProjection * vec4(vPosition, 1.0);
}
