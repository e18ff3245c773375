// One face of the cube that reflection_probe.glsl reads.
#include "viewpoint.glsl"

uniform sampler2D faceColors, faceDepths;
uniform float radius;
in vec2 screenUv;
out vec4 outValue;

void main() {
    float depth = textureLod(faceDepths, screenUv, 0.0).r;
    float fromCenter = viewDistanceAt(depth) * length(vec3(2.0 * screenUv - 1.0, 1.0));
    outValue = vec4(textureLod(faceColors, screenUv, 0.0).rgb, depth < 1.0 ? radius / fromCenter : 0.0);
}
