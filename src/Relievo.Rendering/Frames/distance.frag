#include "viewpoint.glsl"

uniform sampler2D depths;
out vec4 outValue;

void main() {
    float depth = texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r;
    outValue = depth < 1.0 ? vec4(vec3(viewDistanceAt(depth)), 1.0) : vec4(0.0);
}
