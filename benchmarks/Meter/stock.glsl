// The yardstick: parallax occlusion mapping (Tatarchuk 2006) as engines ship it. The mesh supplies the tangent frame, a layer
// takes one filtered fetch, and the hit is where the ray cuts the line through the last two samples.
uniform sampler2D stockHeights;
uniform vec3 stockTangent;
uniform vec3 stockBitangent;
uniform vec2 stockLayers; // head-on, and at a grazing angle
uniform float stockTop;   // only the heights that the map uses are searched
uniform float stockBottom;
uniform float stockDepth;

float clearance(vec2 uv, float height) {
    return height - textureLod(stockHeights, uv, 0.0).x;
}

vec4 shade(vec3 position, vec3 normal, vec2 uv) {
    vec3 view = normalize(position);
    float cosine = -dot(view, normalize(normal));
    float layers = floor(mix(stockLayers.y, stockLayers.x, abs(cosine)));
    float layerHeight = (stockTop - stockBottom) / layers;
    vec2 layerShift = vec2(dot(view, stockTangent), dot(view, stockBitangent)) * (layerHeight * stockDepth / cosine);

    float height = stockTop;
    float current = clearance(uv, height);
    float previous = 1.0 + current;
    for (; current > 0.0; current = clearance(uv, height)) {
        previous = current;
        uv += layerShift;
        height -= layerHeight;
    }

    float back = current / (current - previous);
    float sunk = stockTop - (height + back * layerHeight);
    return vec4(uv - back * layerShift, position.y - sunk * stockDepth, 1.0);
}
