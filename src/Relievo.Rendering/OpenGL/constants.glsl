const float PI = 3.14159265;

// Frames are half floats, which end at 65504.
const float MAX_RADIANCE = 30000.0;
