
// ---- Small helpers. Throughout the library, a tiny number in max(x, 1e-9) or x + 1e-20 only keeps a divisor from being 0.

// Far below any squared length or area in use, and far above the smallest float.
#define RELIEF_TINY 1e-30
// A distance in metres that stands for "no limit".
#define RELIEF_FAR 1e9

// As normalize, but a zero vector gives zero and not NaN. Summed in this order, the guard costs no instruction.
vec3 reliefSafeNormalize(vec3 v) {
    return v * inversesqrt(v.x * v.x + (v.y * v.y + (v.z * v.z + RELIEF_TINY)));
}

// 1 / x, or 0 where x is 0.
float reliefSafeReciprocal(float x) {
    return abs(x) > RELIEF_TINY ? 1.0 / x : 0.0;
}

// The signed area of the parallelogram with sides a and b.
float reliefCross2(vec2 a, vec2 b) {
    return a.x * b.y - a.y * b.x;
}

float reliefMin3(vec3 v) {
    return min(min(v.x, v.y), v.z);
}

float reliefMax3(vec3 v) {
    return max(max(v.x, v.y), v.z);
}

float reliefMin4(vec4 v) {
    return min(min(v.x, v.y), min(v.z, v.w));
}

float reliefMax4(vec4 v) {
    return max(max(v.x, v.y), max(v.z, v.w));
}
