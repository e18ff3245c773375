#version 330 core

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv; // v runs down the image

uniform mat4 model;
uniform mat4 viewProjection;

out vec3 vPosition;
out vec3 vNormal;
out vec2 vUv;

void main() {
    vPosition = (model * vec4(position, 1.0)).xyz;
    vNormal = transpose(inverse(mat3(model))) * normal;
    vUv = uv * vec2({{uv-scale}}) + uv.yx * vec2({{uv-shear}}) + vec2({{uv-offset}});
    gl_Position = viewProjection * vec4(vPosition, 1.0);
}
