// Rays against a mesh in its own space, through its bounding volume hierarchy. MeshBvh.Bind sets the uniforms.
//
// The nodes are in depth-first order, so the traversal needs no stack. A node is one texel:
//
//     x, y, z    the box along that axis: its low side in the low 16 bits, and its high side in the high 16
//     w          for a leaf, ~triangle, which is negative; for any other node, the node to skip to if the ray misses the box
uniform usampler2D bvhNodes;
uniform sampler2D bvhCorners; // a position and then a normal for each corner of each triangle
uniform int bvhNodeCount;
uniform vec3 bvhOrigin;       // the boxes' sides are whole numbers of units from here
uniform vec3 bvhUnit;

// Which faces of the triangles a ray can hit.
const float FRONT_FACES = 1.0;
const float BACK_FACES = -1.0;
const float BOTH_FACES = 0.0;

// Neighbouring triangles overlap by this fraction of their size, which closes the cracks that rounding would leave.
const float TRIANGLE_OVERLAP = 1e-4;

struct BvhHit {
    float travel; // in lengths of the direction; negative for a miss
    vec3 normal;  // interpolated, outward, not unit
    bool leaving; // the ray met the triangle's back
};

// Both textures are 2048 texels wide.
ivec2 bvhTexel(int index) {
    return ivec2(index & 2047, index >> 11);
}

vec3 cornerPosition(int triangle, int corner) {
    return texelFetch(bvhCorners, bvhTexel(6 * triangle + 2 * corner), 0).xyz;
}

vec3 cornerNormal(int triangle, int corner) {
    return texelFetch(bvhCorners, bvhTexel(6 * triangle + 2 * corner + 1), 0).xyz;
}

// The slab test, with the ray's start in the boxes' units.
bool hitsBox(uvec3 box, vec3 start, vec3 travelPerUnit, float maxTravel) {
    vec3 toLow = (vec3(ivec3(box & 0xFFFFu)) - start) * travelPerUnit;
    vec3 toHigh = (vec3(ivec3(box >> 16)) - start) * travelPerUnit;
    vec3 enter = min(toLow, toHigh);
    vec3 leave = max(toLow, toHigh);
    return max(max(enter.x, enter.y), max(enter.z, 0.0)) <= min(min(leave.x, leave.y), min(leave.z, maxTravel));
}

// Where a ray meets a triangle's plane (Moller and Trumbore 1997).
struct PlaneHit {
    vec2 barycentrics;
    float travel;
    float facing; // positive from the front, negative from the back, and 0 for a parallel ray
};

PlaneHit hitPlane(int triangle, vec3 origin, vec3 direction) {
    vec3 corner = cornerPosition(triangle, 0);
    vec3 edge1 = cornerPosition(triangle, 1) - corner;
    vec3 edge2 = cornerPosition(triangle, 2) - corner;
    vec3 p = cross(direction, edge2);
    vec3 q = cross(origin - corner, edge1);
    float facing = dot(edge1, p);
    vec3 solution = vec3(dot(origin - corner, p), dot(direction, q), dot(edge2, q)) / (facing != 0.0 ? facing : 1.0);
    return PlaneHit(solution.xy, solution.z, facing);
}

// The nearest hit. A ray inside a solid asks for back faces and one outside for front faces, so it cannot meet the triangle that
// it starts on, and needs no offset.
BvhHit traceBvh(vec3 origin, vec3 direction, float faces) {
    vec3 travelPerUnit = bvhUnit / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
    vec3 start = (origin - bvhOrigin) / bvhUnit;
    PlaneHit nearest = PlaneHit(vec2(0.0), 1e30, 0.0);
    int nearestTriangle = -1;
    int node = 0;
    while (node < bvhNodeCount) {
        // Neighbouring pixels each go on to their next leaf, and then test their triangles together.
        int triangle = -1;
        while (node < bvhNodeCount && triangle < 0) {
            uvec4 texel = texelFetch(bvhNodes, bvhTexel(node), 0);
            bool inBox = hitsBox(texel.xyz, start, travelPerUnit, nearest.travel);
            int link = int(texel.w);
            bool isLeaf = link < 0;
            triangle = inBox && isLeaf ? ~link : -1;
            node = inBox || isLeaf ? node + 1 : link;
        }
        if (triangle >= 0) {
            PlaneHit hit = hitPlane(triangle, origin, direction);
            vec2 b = hit.barycentrics;
            bool inTriangle = min(min(b.x, b.y), 1.0 - b.x - b.y) >= -TRIANGLE_OVERLAP;
            bool isWantedFace = hit.facing != 0.0 && hit.facing * faces >= 0.0;
            if (inTriangle && isWantedFace && hit.travel > 0.0 && hit.travel < nearest.travel) {
                nearest = hit;
                nearestTriangle = triangle;
            }
        }
    }

    if (nearestTriangle < 0) {
        return BvhHit(-1.0, vec3(0.0), false);
    }
    mat3 normals = mat3(cornerNormal(nearestTriangle, 0), cornerNormal(nearestTriangle, 1), cornerNormal(nearestTriangle, 2));
    vec2 b = nearest.barycentrics;
    return BvhHit(nearest.travel, normals * vec3(1.0 - b.x - b.y, b), nearest.facing < 0.0);
}
