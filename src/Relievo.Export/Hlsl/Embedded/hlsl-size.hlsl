int2 reliefMapSize(Texture2D map) {
    uint width, height;
    map.GetDimensions(width, height);
    return int2(width, height);
}
