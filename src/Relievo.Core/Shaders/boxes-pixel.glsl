#if RELIEF_NEAREST
// Aims the reading of the maps at the one texel that the pixel shows.
void reliefShowTexel(inout ReliefPixel pixel) {
    if (RELIEF_TECHNIQUE >= RELIEF_STEEP && !pixel.side) {
        vec3 lookup = reliefBoxLookup(pixel.frame, pixel.uvh, pixel.uvDx, pixel.uvDy);
        pixel.uv = lookup.xy;
        pixel.uvDx *= lookup.z;
        pixel.uvDy *= lookup.z;
    }
    pixel.uv = reliefSnap(pixel.uv, pixel.frame.surface.size, pixel.uvDx, pixel.uvDy);

    // Some anisotropic filters spread their taps over the pixel even when they magnify, and would reach the next texel.
    vec2 release = reliefSnapRelease(pixel.frame.surface.size, pixel.uvDx, pixel.uvDy);
    float spread = max(max(release.x, release.y), 1.0 / 256.0);
    pixel.uvDx *= spread;
    pixel.uvDy *= spread;
}
#endif
