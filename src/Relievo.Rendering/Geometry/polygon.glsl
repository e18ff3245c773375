// The hit seen through a point of the mesh's own polygon.
in vec3 vPosition;
in vec3 vFromEye;
in vec3 vNormal;
in vec4 vUvs;
in vec3 vGradientU;
in vec3 vGradientV;
in vec4 vTangent;
flat in vec4 vLimits;
in vec3 vColor;

uniform bool doubleSided;
uniform vec2 wholeTiles;

// A fragment that is known to be hidden has mayShow false, and skips the search.
Surface findSurface(bool mayShow) {
    Surface s;
    vec3 ray = viewRayAlong(vFromEye);
    float eyeDistance = length(ray);
    s.direction = viewOrthographic ? viewForward : ray / eyeDistance;

    // Back faces of a single-sided mesh arrive only in shadow passes, and where water cuts the relief.
    bool flipped = !gl_FrontFacing && doubleSided;
    bool behind = !gl_FrontFacing && !doubleSided;
    vec3 normal = reliefSafeNormalize(vNormal) * (flipped ? -1.0 : 1.0);
    vec3 gradientU = vGradientU - normal * dot(vGradientU, normal);
    vec3 gradientV = vGradientV - normal * dot(vGradientV, normal);
    vec3 dPdx = dFdx(vFromEye);
    vec3 dPdy = dFdy(vFromEye);
    ReliefSurface surface = reliefWholeSurface();
    surface.limits = vLimits;
    s.uvDerivatives = vec4(dFdx(vUvs.xy), dFdy(vUvs.xy));
    s.frame = reliefFrame(surface, vUvs.xy, normal, gradientU, gradientV, dPdx, dPdy, s.uvDerivatives.xy, s.uvDerivatives.zw);
    s.otherDerivatives = vec4(dFdx(vUvs.zw), dFdy(vUvs.zw));
#if HAS_RELIEF
    s.tangent = flipped ? vec4(vTangent.xyz, -vTangent.w) : vTangent;
#else
    // Without relief, glTF's rule holds: a back face reverses the whole normal.
    s.tangent = flipped ? -vTangent : vTangent;
#endif
    s.color = vColor;
    s.side = false;
    s.planarRange = RELIEF_FAR;

    float minTravel = max(-eyeDistance, viewClipTravel(vPosition, s.direction));
    vec3 velocity = reliefVelocity(s.frame, s.direction);
    vec3 parallax = reliefParallax(s.frame, s.direction, velocity.xy);
    s.found = mayShow;
    s.frame.strength *= mayShow ? 1.0 : 0.0;
    bool falls = true;
    if (behind) {
#if OUTPUT == OUTPUT_CASTER
        s.frame.strength = 0.0;
#else
        // The ray rises, as a falling one does with every sign reversed.
        parallax = reliefParallax(s.frame, -s.direction, -velocity.xy) * vec3(1.0, 1.0, -1.0);
        falls = false;
        bool startsAboveBottom = reliefLevel - minTravel / parallax.z > reliefRange.x;
        s.found = RELIEF_TECHNIQUE >= RELIEF_STEEP && s.frame.strength > 0.0 && startsAboveBottom;
#endif
    }

    ReliefView view = reliefView(s.frame, parallax, minTravel, RAY_MAY_RISE == 0 || falls);
    s.velocity = viewVelocity(parallax);
    float travelToTop = (reliefRange.y - reliefLevel) / s.velocity.z;
    s.rayStart = vec3(vUvs.xy + wholeTiles, reliefLevel) + s.velocity * max(travelToTop, minTravel);
    s.found = s.found && view.found;
    s.uvh = view.uvh + vec3(wholeTiles, 0.0);
    s.fetches = view.fetches;
    s.position = vPosition + s.direction * view.travel;
    s.otherUv = vUvs.zw + transferUvOffset(s.uvDerivatives, s.otherDerivatives, view.uvh.xy - vUvs.xy);
    s.faceNormal = normal;
    return s;
}
