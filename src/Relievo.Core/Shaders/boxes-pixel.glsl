#if RELIEF_NEAREST
// Moves the pixel's uv and gradients so that the material's maps return the one texel that it shows.
void reliefSnapToTexel(inout ReliefPixel pixel) {
    if (RELIEF_TECHNIQUE >= RELIEF_STEEP && !pixel.side) {
        vec3 lookup = reliefBoxLookup(pixel.frame, pixel.uvh, pixel.uvDx, pixel.uvDy);
        pixel.uv = lookup.xy;
        pixel.uvDx *= lookup.z;
        pixel.uvDy *= lookup.z;
    }
    pixel.uv = reliefSnap(pixel.uv, pixel.frame.surface.size, pixel.uvDx, pixel.uvDy);

    // Some anisotropic filters gradientScale their taps over the pixel even when they magnify, and would reach the next texel.
    // So the gradients shrink to almost nothing up close.
    vec2 minification = reliefMinification(pixel.frame.surface.size, pixel.uvDx, pixel.uvDy);
    float gradientScale = max(max(minification.x, minification.y), 1.0 / 256.0);
    pixel.uvDx *= gradientScale;
    pixel.uvDy *= gradientScale;
}
#endif
