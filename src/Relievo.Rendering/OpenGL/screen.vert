// One triangle that covers the viewport, at the far plane.
out vec2 screenUv;

void main() {
    screenUv = vec2(gl_VertexID == 1 ? 2.0 : 0.0, gl_VertexID == 2 ? 2.0 : 0.0);
    gl_Position = vec4(screenUv * 2.0 - 1.0, 1.0, 1.0);
}
