// Rays against a mesh in its own space, from the uniforms that TriangleTree.Bind sets.
uniform usampler2D treeNodes;
uniform sampler2D treeCorners; // a position and a normal for each corner of each triangle
uniform int treeCount;
uniform vec3 treeOrigin;       // boxes are whole numbers of units from here
uniform vec3 treeUnit;

struct TreeHit {
    float travel; // in lengths of the direction; negative for a miss
    vec3 normal;  // interpolated, outward, not unit
    bool leaving; // the ray met the triangle's back
};

ivec2 treeTexel(int index) {
    return ivec2(index & 2047, index >> 11);
}

vec3 treeCorner(int triangle, int corner, int part) {
    return texelFetch(treeCorners, treeTexel(6 * triangle + 2 * corner + part), 0).xyz;
}

// The nearest triangle whose front (side 1), back (-1) or either face (0) the ray meets. A ray inside a solid asks for backs
// and one outside for fronts, so it cannot meet the triangle that it starts on, and needs no offset.
TreeHit traceTree(vec3 origin, vec3 direction, float side) {
    // Neighbours overlap by this share of their size, which closes the cracks that rounding would leave between them.
    const float OVERLAP = 1e-4;

    vec3 rate = treeUnit / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
    vec3 start = (origin - treeOrigin) / treeUnit;
    vec4 nearest = vec4(0.0, 0.0, 1e30, 0.0); // barycentrics, travel, facing
    int found = -1;
    int node = 0;
    while (node < treeCount) {
        // Neighbouring pixels each go on to their next leaf, and then test their triangles together.
        int triangle = -1;
        while (node < treeCount && triangle < 0) {
            uvec4 box = texelFetch(treeNodes, treeTexel(node), 0);
            vec3 a = (vec3(ivec3(box.xyz & 0xFFFFu)) - start) * rate;
            vec3 b = (vec3(ivec3(box.xyz >> 16)) - start) * rate;
            vec3 enter = min(a, b);
            vec3 leave = max(a, b);
            bool crossed = max(max(enter.x, enter.y), max(enter.z, 0.0)) <= min(min(leave.x, leave.y), min(leave.z, nearest.z));
            int link = int(box.w);
            triangle = crossed ? ~link : -1;
            node = crossed || link < 0 ? node + 1 : link;
        }
        if (triangle >= 0) {
            // Moller and Trumbore 1997.
            vec3 corner = treeCorner(triangle, 0, 0);
            vec3 first = treeCorner(triangle, 1, 0) - corner;
            vec3 second = treeCorner(triangle, 2, 0) - corner;
            vec3 p = cross(direction, second);
            vec3 q = cross(origin - corner, first);
            float facing = dot(first, p);
            vec3 hit = vec3(dot(origin - corner, p), dot(direction, q), dot(second, q)) / (facing != 0.0 ? facing : 1.0);
            bool inside = min(min(hit.x, hit.y), 1.0 - hit.x - hit.y) >= -OVERLAP;
            if (inside && facing != 0.0 && facing * side >= 0.0 && hit.z > 0.0 && hit.z < nearest.z) {
                nearest = vec4(hit, facing);
                found = triangle;
            }
        }
    }

    if (found < 0) {
        return TreeHit(-1.0, vec3(0.0), false);
    }
    mat3 normals = mat3(treeCorner(found, 0, 1), treeCorner(found, 1, 1), treeCorner(found, 2, 1));
    return TreeHit(nearest.z, normals * vec3(1.0 - nearest.x - nearest.y, nearest.xy), nearest.w < 0.0);
}
