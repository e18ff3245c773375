// Khronos PBR Neutral: colours stay true until they near white, which suits judging a material.
uniform sampler2D radiance;
uniform float exposure;
uniform float sampleWeight; // this sample's part of the pixel
out vec4 outColor;

void main() {
    const float F0 = 0.04;
    const float KNEE = 0.8 - F0;
    const float DESATURATION = 0.15;

    vec3 color = max(texelFetch(radiance, ivec2(gl_FragCoord.xy), 0).rgb, 0.0) * exposure;
    float darkest = min(min(color.r, color.g), min(color.b, 2.0 * F0));
    color -= darkest - darkest * darkest / (4.0 * F0);
    float peak = max(max(color.r, color.g), max(color.b, KNEE));
    float newPeak = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    color = mix(vec3(newPeak), color * (newPeak / peak), 1.0 / (DESATURATION * (peak - newPeak) + 1.0));
    outColor = vec4(color, 1.0) * sampleWeight;
}
