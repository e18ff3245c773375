// The yardstick for blends: stock.glsl's march, over the surface that two masked layers make. Heights are in metres.
uniform sampler2D stockFirst;
uniform sampler2D stockSecond;
uniform sampler2D stockMask;
uniform vec3 stockTangent;
uniform vec3 stockBitangent;
uniform vec2 stockLayers;
uniform vec2 stockLevels;
uniform float stockDepth;
uniform float stockSpan;
uniform float stockFloor;

float clearance(vec2 uv, float height) {
    float weight = textureLod(stockMask, uv, 0.0).x;
    vec2 sunk = vec2(weight, 1.0 - weight);
    sunk *= sunk;
    vec2 sheets = vec2(textureLod(stockFirst, uv, 0.0).x, textureLod(stockSecond, uv, 0.0).x);
    sheets = (sheets - stockLevels) * stockDepth - sunk * sunk * stockSpan;
    return height - max(sheets.x, sheets.y);
}

vec4 shade(vec3 position, vec3 normal, vec2 uv) {
    vec3 view = normalize(position);
    float cosine = -dot(view, normalize(normal));
    float layerHeight = -stockFloor / floor(mix(stockLayers.y, stockLayers.x, abs(cosine)));
    vec2 layerShift = vec2(dot(view, stockTangent), dot(view, stockBitangent)) * (layerHeight / cosine);

    float height = 0.0;
    float current = clearance(uv, height);
    float previous = 1.0 + current;
    for (; current > 0.0; current = clearance(uv, height)) {
        previous = current;
        uv += layerShift;
        height -= layerHeight;
    }

    float back = current / (current - previous);
    return vec4(uv - back * layerShift, position.y + height + back * layerHeight, 1.0);
}
