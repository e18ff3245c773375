// Shoots at a cobbled floor, and paints a mark where the shot really lands: on a stone, and not on the polygon above it.
using Relievo;
using Relievo.Assets;

Material cobbles = BuiltInMaterials.Create("cobbles");
var tracer = new ReliefTracer(cobbles.Height);

// The floor is the plane y = 0, with a tile to the metre, u along x and v along z. Its relief sinks from the highest texel down.
Vector3 ToTexture(Vector3 point) => new(point.X, point.Z, cobbles.Height.Top + point.Y / cobbles.Depth);

// A physics engine finds the polygon. The same ray goes on from there to the bottom of the relief.
Vector3 muzzle = new(0.1f, 0.4f, 2), direction = Vector3.Normalize(new Vector3(0.35f, -0.4f, -1.45f));
Vector3 entry = muzzle - direction * (muzzle.Y / direction.Y);
Vector3 exit = entry - direction * (cobbles.Depth / direction.Y);
ReliefHit hit = tracer.Trace(ReliefRay.Between(ToTexture(entry), ToTexture(exit)));
Vector3 impact = Vector3.Lerp(entry, exit, hit.T);
Console.WriteLine($"The shot crosses the polygon at {entry:F3} and lands at {impact:F3}.");

// A second ray, from just above the hit, tells whether the sun reaches it.
Vector3 start = impact + new Vector3(0, 1e-4f, 0), toSun = Vector3.Normalize(new Vector3(-0.8f, 0.4f, 0.2f));
bool shaded = tracer.IsOccluded(ReliefRay.Between(ToTexture(start), ToTexture(start + toSun)));
Console.WriteLine(shaded ? "The mark is in shadow." : "The mark is in the sun.");

// The decal goes into the colour map round the hit's UV, so it follows the stone from every side.
const int Radius = 24;
PixelImage<byte> color = cobbles.Color!.Image;
Vector2 centre = (hit.Uv - Vector2.Round(hit.Uv, MidpointRounding.ToNegativeInfinity)) * new Vector2(color.Width, color.Height);
for (int y = -Radius; y <= Radius; y++)
{
    for (int x = -Radius; x <= Radius; x++)
    {
        float soot = Math.Clamp(2 - 2 * new Vector2(x, y).Length() / Radius, 0, 0.9f);
        int column = ((int)centre.X + x + color.Width) % color.Width, row = ((int)centre.Y + y + color.Height) % color.Height;
        foreach (ref byte sample in color[column, row][..3])
        {
            sample = (byte)(sample * (1 - soot));
        }
    }
}

ImageFiles.Save("decal.png", color);
Console.WriteLine("decal.png");
