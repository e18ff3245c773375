// The hit on a triplanar or blended surface, seen through a point of the mesh's own polygon.
in vec3 vPosition;
in vec3 vFromEye;
in vec3 vNormal;
in vec4 vUvs;
in vec3 vColor;
in vec3 vOwnPosition;
in vec3 vOwnNormal;
in vec2 vMaskUv;
in float vOffset;

uniform bool doubleSided;
uniform bool inOwnSpace;

Surface findSurface(bool wanted) {
    Surface s;
    vec3 normal = safeUnit(vNormal) * (!gl_FrontFacing && doubleSided ? -1.0 : 1.0);
    vec3 lift = safeUnit(vNormal) * vOffset;
    vec3 ray = viewRayAlong(vFromEye + lift);
    float eyeDistance = length(ray);
    s.direction = viewOrthographic ? viewForward : ray / eyeDistance;

    vec3 place = RELIEF_TRIPLANAR == 0 ? vec3(vUvs.xy, 0.0) : (inOwnSpace ? vOwnPosition : vPosition);
    ReliefAttributes attributes = ReliefAttributes(place, vMaskUv, inOwnSpace ? vOwnNormal : vNormal, vColor);
    // The world's positions change as those from the eye do, which keep their precision far from the origin.
    place = RELIEF_TRIPLANAR != 0 && !inOwnSpace ? vFromEye : place;
    ReliefAttributes attributesDx = ReliefAttributes(dFdx(place), dFdx(vMaskUv), dFdx(attributes.normal), dFdx(vColor));
    ReliefAttributes attributesDy = ReliefAttributes(dFdy(place), dFdy(vMaskUv), dFdy(attributes.normal), dFdy(vColor));
    s.differentials = ReliefDifferentials(normal, dFdx(vFromEye), dFdy(vFromEye), attributes.normal, attributesDx.coords, attributesDy.coords);
    vec3 faceNormal = safeUnit(cross(safeUnit(dFdx(vFromEye + lift)), safeUnit(dFdy(vFromEye + lift))));

    // Back faces of a single-sided mesh arrive only in shadow passes, which take the polygon for them.
    bool behind = !gl_FrontFacing && !doubleSided;
    float nearest = max(-eyeDistance, viewClipTravel(vPosition, s.direction));
    ReliefSheetView seen = reliefViewSheets(s.differentials, attributes, attributesDx, attributesDy, behind ? -normal : s.direction, nearest);
    s.found = wanted && (!behind || OUTPUT == OUTPUT_CASTER);
    s.frame = seen.frame;
    s.sheet = seen.sheet;
    s.attributes = seen.attributes;
    s.uvh = seen.view.uvh;
    s.fetches = seen.view.fetches;
    s.position = vPosition + lift + s.direction * (behind ? 0.0 : seen.view.travel);
    s.velocity = viewVelocity(reliefParallax(s.frame, s.direction, reliefVelocity(s.frame, s.direction).xy));
    s.rayStart = s.uvh + s.velocity * ((s.frame.surface.range.y - s.uvh.z) / s.velocity.z);
    s.uvSteps = vec4(reliefSheetUvDelta(s.sheet, attributesDx.coords, attributes.normal), reliefSheetUvDelta(s.sheet, attributesDy.coords, attributes.normal));
    s.otherUv = s.uvh.xy;
    s.otherSteps = s.uvSteps;

    // The tangent runs along u, and cross(normal, tangent) * w up the image.
    vec3 tangent = cross(-s.frame.gradientV, normal);
    float hand = dot(tangent, s.frame.gradientU) < 0.0 ? -1.0 : 1.0;
    s.tangent = vec4(tangent * hand, hand);
    s.color = RELIEF_BLEND != 0 && RELIEF_WEIGHTS == 1 ? vec3(1.0) : vColor;
    s.side = false;
    s.planarRange = 1e9;
    s.faceNormal = STACK_DISPLACED == 0 ? normal : (dot(faceNormal, s.direction) > 0.0 ? -faceNormal : faceNormal);
    return s;
}
