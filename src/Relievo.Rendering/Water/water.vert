#include "viewpoint.glsl"

layout(location = 0) in vec2 corner;

uniform vec3 waterCenter;
uniform vec2 waterSize;

out vec3 vPosition;

void main() {
    vPosition = waterCenter + vec3(corner * waterSize, 0.0).xzy;
    gl_Position = viewProjection * vec4(vPosition, 1.0);
}
