#include "common.glsl"
#include "maps.glsl"
#include "exact.glsl"
#include "cone.glsl"
#include "layered.glsl"
#include "frame.glsl"
#include "boxes.glsl"
#include "search.glsl"
#include "shadow.glsl"
#include "normal.glsl"
#if RELIEF_STACKED != 0
#include "blend.glsl"
#endif
