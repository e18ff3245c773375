#include "viewpoint.glsl"
#include "relief.glsl"
#include "shell.glsl"

layout(location = 0) in float code;

uniform int eyeFace; // the prism that holds the eye, or -1
uniform vec3 eyePlace;

out vec3 vPosition;
out vec3 vPlace;
flat out int vFace;

void main() {
    if (eyeFace < 0) {
        vFace = int(code) >> 3;
        vPlace = reliefHullPlace(int(code));
        vPosition = reliefHullPosition(int(code));
        gl_Position = viewProjection * vec4(vPosition, 1.0);
    } else {
        // One triangle over the whole picture, at the near plane. Its positions only give the rays their directions.
        vec2 corner = vec2(gl_VertexID == 1 ? 2.0 : 0.0, gl_VertexID == 2 ? 2.0 : 0.0);
        vFace = eyeFace;
        vPlace = eyePlace;
        vPosition = viewPositionAt(corner, 0.999);
        gl_Position = vec4(corner * 2.0 - 1.0, -1.0, 1.0);
    }
}
