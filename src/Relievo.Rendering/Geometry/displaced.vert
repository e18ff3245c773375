#include "viewpoint.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 place;
layout(location = 2) in float face;

out vec3 vPosition;
out vec3 vPlace;
flat out int vFace;

void main() {
    vPosition = position;
    vPlace = place;
    vFace = int(face);
    gl_Position = viewProjection * vec4(position, 1.0);
}
