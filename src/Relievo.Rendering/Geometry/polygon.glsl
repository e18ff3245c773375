// The hit seen through a point of the mesh's own polygon.
in vec3 vPosition;
in vec3 vNormal;
in vec4 vUvs;
in vec3 vGradientU;
in vec3 vGradientV;
in vec4 vTangent;
flat in vec4 vLimits;
in vec3 vColor;

uniform bool doubleSided;

// A fragment that is known to be hidden is not `wanted`, and skips the search.
Surface findSurface(bool wanted) {
    Surface s;
    vec3 ray = viewRayTo(vPosition);
    float eyeDistance = length(ray);
    s.direction = viewOrthographic ? viewForward : ray / eyeDistance;

    // Back faces of a single-sided mesh arrive only in shadow passes, and where water cuts the relief.
    bool flipped = !gl_FrontFacing && doubleSided;
    bool behind = !gl_FrontFacing && !doubleSided;
    vec3 normal = safeUnit(vNormal) * (flipped ? -1.0 : 1.0);
    s.frame = reliefFrame(vUvs.xy, normal, vGradientU, vGradientV, dFdx(vPosition), dFdy(vPosition));
    s.frame.limits = vLimits;
    s.uvSteps = vec4(dFdx(vUvs.xy), dFdy(vUvs.xy));
    s.otherSteps = vec4(dFdx(vUvs.zw), dFdy(vUvs.zw));
    s.tangent = flipped ? vec4(vTangent.xyz, -vTangent.w) : vTangent;
#if !HAS_RELIEF
    // Without relief, glTF's rule holds: a back face reverses the whole normal.
    s.tangent = flipped ? -vTangent : vTangent;
#endif
    s.color = vColor;
    s.side = false;
    s.flatReach = 1e9;

    float nearest = max(-eyeDistance, viewClipTravel(vPosition, s.direction));
    s.velocity = reliefViewVelocity(s.frame, s.direction);
    s.found = wanted;
    s.frame.strength *= wanted ? 1.0 : 0.0;
    if (behind) {
#if OUTPUT == OUTPUT_CASTER
        s.frame.strength = 0.0;
#else
        s.velocity.z = max(reliefVelocity(s.frame, s.direction).z, -s.velocity.z);
        s.found = RELIEF_TECHNIQUE >= RELIEF_STEEP && s.frame.strength > 0.0
            && reliefLevel + nearest * s.velocity.z > reliefRange.x;
#endif
    }

    ReliefView view = reliefViewFrom(s.frame, s.direction, s.velocity, nearest);
    s.rayStart = vec3(vUvs.xy, reliefLevel) + s.velocity * max((reliefRange.y - reliefLevel) / s.velocity.z, nearest);
    s.found = s.found && view.found;
    s.uvh = view.uvh;
    s.fetches = view.fetches;
    s.position = vPosition + s.direction * view.travel;
    s.otherUv = vUvs.zw + followShift(s.uvSteps, s.otherSteps, view.uvh.xy - vUvs.xy);
    s.facet = normal;
    return s;
}
