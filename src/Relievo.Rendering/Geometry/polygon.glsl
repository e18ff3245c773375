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

// A fragment that is known to be hidden is not `wanted`, and skips the search.
Surface findSurface(bool wanted) {
    Surface s;
    vec3 ray = viewRayAlong(vFromEye);
    float eyeDistance = length(ray);
    s.direction = viewOrthographic ? viewForward : ray / eyeDistance;

    // Back faces of a single-sided mesh arrive only in shadow passes, and where water cuts the relief.
    bool flipped = !gl_FrontFacing && doubleSided;
    bool behind = !gl_FrontFacing && !doubleSided;
    vec3 normal = safeUnit(vNormal) * (flipped ? -1.0 : 1.0);
    vec3 gradientU = vGradientU - normal * dot(vGradientU, normal);
    vec3 gradientV = vGradientV - normal * dot(vGradientV, normal);
    vec3 dPdx = dFdx(vFromEye);
    vec3 dPdy = dFdy(vFromEye);
    ReliefSurface surface = reliefWholeSurface();
    surface.limits = vLimits;
    s.uvSteps = vec4(dFdx(vUvs.xy), dFdy(vUvs.xy));
    s.frame = reliefFrame(surface, vUvs.xy, normal, gradientU, gradientV, dPdx, dPdy, s.uvSteps.xy, s.uvSteps.zw);
    s.otherSteps = vec4(dFdx(vUvs.zw), dFdy(vUvs.zw));
    s.tangent = flipped ? vec4(vTangent.xyz, -vTangent.w) : vTangent;
#if !HAS_RELIEF
    // Without relief, glTF's rule holds: a back face reverses the whole normal.
    s.tangent = flipped ? -vTangent : vTangent;
#endif
    s.color = vColor;
    s.side = false;
    s.planarRange = 1e9;

    float nearest = max(-eyeDistance, viewClipTravel(vPosition, s.direction));
    vec3 shift = reliefVelocity(s.frame, s.direction);
    vec3 slant = reliefParallax(s.frame, s.direction, shift.xy);
    s.found = wanted;
    s.frame.strength *= wanted ? 1.0 : 0.0;
    bool falls = true;
    if (behind) {
#if OUTPUT == OUTPUT_CASTER
        s.frame.strength = 0.0;
#else
        // The ray rises, as a falling one does with every sign reversed.
        slant = reliefParallax(s.frame, -s.direction, -shift.xy) * vec3(1.0, 1.0, -1.0);
        falls = false;
        s.found = RELIEF_TECHNIQUE >= RELIEF_STEEP && s.frame.strength > 0.0 && reliefLevel - nearest / slant.z > reliefRange.x;
#endif
    }

    ReliefView view = reliefView(s.frame, slant, nearest, RAY_MAY_RISE == 0 || falls);
    s.velocity = viewVelocity(slant);
    s.rayStart = vec3(vUvs.xy + wholeTiles, reliefLevel) + s.velocity * max((reliefRange.y - reliefLevel) / s.velocity.z, nearest);
    s.found = s.found && view.found;
    s.uvh = view.uvh + vec3(wholeTiles, 0.0);
    s.fetches = view.fetches;
    s.position = vPosition + s.direction * view.travel;
    s.otherUv = vUvs.zw + followShift(s.uvSteps, s.otherSteps, view.uvh.xy - vUvs.xy);
    s.faceNormal = normal;
    return s;
}
