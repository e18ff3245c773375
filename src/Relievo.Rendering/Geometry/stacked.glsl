// The hit on a triplanar or blended surface, seen through a point of the mesh's own polygon.
in vec3 vPosition;
in vec3 vFromEye;
in vec3 vNormal;
in vec4 vUvs;
in vec3 vColor;
in vec3 vObjectPosition;
in vec3 vObjectNormal;
in vec2 vMaskUv;
in float vOffset;

uniform bool doubleSided;
uniform bool inObjectSpace;

Surface findSurface(bool mayShow) {
    Surface s;
    vec3 normal = reliefSafeNormalize(vNormal) * (!gl_FrontFacing && doubleSided ? -1.0 : 1.0);
    vec3 displacement = reliefSafeNormalize(vNormal) * vOffset;
    vec3 ray = viewRayAlong(vFromEye + displacement);
    float eyeDistance = length(ray);
    s.direction = viewOrthographic ? viewForward : ray / eyeDistance;

    vec3 mapNormal = inObjectSpace ? vObjectNormal : vNormal;
#if RELIEF_TRIPLANAR
    vec3 coords = inObjectSpace ? vObjectPosition : vPosition;
    // Positions from the eye have the same derivatives as those in the world, and keep their precision far from the origin.
    vec3 nearCoords = inObjectSpace ? vObjectPosition : vFromEye;
#else
    vec3 coords = vec3(vUvs.xy, 0.0);
    vec3 nearCoords = coords;
#endif
    ReliefAttributes attributes = ReliefAttributes(coords, vMaskUv, mapNormal, vColor);
    ReliefAttributes attributesDx = ReliefAttributes(dFdx(nearCoords), dFdx(vMaskUv), dFdx(mapNormal), dFdx(vColor));
    ReliefAttributes attributesDy = ReliefAttributes(dFdy(nearCoords), dFdy(vMaskUv), dFdy(mapNormal), dFdy(vColor));
    s.differentials =
        ReliefDifferentials(normal, dFdx(vFromEye), dFdy(vFromEye), mapNormal, attributesDx.coords, attributesDy.coords);
    s.faceNormal = STACK_DISPLACED == 0 ? normal : triangleNormal(vFromEye + displacement, s.direction);

    // Back faces of a single-sided mesh arrive only in shadow passes, which take the polygon for them.
    bool behind = !gl_FrontFacing && !doubleSided;
    float minTravel = max(-eyeDistance, viewClipTravel(vPosition, s.direction));
    vec3 direction = behind ? -normal : s.direction;
    ReliefSheetView seen = reliefViewSheets(s.differentials, attributes, attributesDx, attributesDy, direction, minTravel);
    s.found = mayShow && (!behind || OUTPUT == OUTPUT_CASTER);
    s.frame = seen.frame;
    s.sheet = seen.sheet;
    s.attributes = seen.attributes;
    s.uvh = seen.view.uvh;
    s.fetches = seen.view.fetches;
    s.position = vPosition + displacement + s.direction * (behind ? 0.0 : seen.view.travel);
    s.velocity = viewVelocity(reliefParallax(s.frame, s.direction, reliefVelocity(s.frame, s.direction).xy));
    s.rayStart = s.uvh + s.velocity * ((s.frame.surface.range.y - s.uvh.z) / s.velocity.z);
    s.uvDerivatives.xy = reliefSheetUvDelta(s.sheet, attributesDx.coords, mapNormal);
    s.uvDerivatives.zw = reliefSheetUvDelta(s.sheet, attributesDy.coords, mapNormal);
    s.otherUv = s.uvh.xy;
    s.otherDerivatives = s.uvDerivatives;

    // The tangent runs along u, and cross(normal, tangent) * w up the image.
    vec3 tangent = cross(-s.frame.gradientV, normal);
    float handedness = dot(tangent, s.frame.gradientU) < 0.0 ? -1.0 : 1.0;
    s.tangent = vec4(tangent * handedness, handedness);
    s.color = RELIEF_BLEND != 0 && RELIEF_WEIGHTS == RELIEF_BY_COLOR ? vec3(1.0) : vColor;
    s.side = false;
    s.planarRange = RELIEF_FAR;
    return s;
}
