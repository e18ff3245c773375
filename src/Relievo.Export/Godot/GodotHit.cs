namespace Relievo.Export;

/// <summary>Lines of Godot's language that treat a <c>ReliefPixel</c> member by member, whatever members the library gives it.</summary>
internal sealed class GodotHit
{
    // What only fragment() reads. Godot counts every varying against a limit of about sixteen.
    private static readonly string[] NotForLights = ["pixel.found", "pixel.position", "pixel.uv", "pixel.uvDx", "pixel.uvDy"];

    private readonly List<Member> _members;

    // Members in groups of at most four components, each group under one condition.
    private readonly List<List<Member>> _slots = [];

    public GodotHit(ShaderLibrary library)
    {
        _members = [.. Members(library, "ReliefPixel", "pixel", null)];
        foreach (Member member in _members.Where(each => !NotForLights.Contains(each.Path)).OrderByDescending(each => each.Type.Size))
        {
            List<Member>? slot = _slots.Find(each => each[0].Condition == member.Condition && Size(each) + member.Type.Size <= 4);
            if (slot is null)
            {
                _slots.Add(slot = []);
            }

            slot.Add(member);
        }
    }

    public string Varyings => EachSlot((slot, name) => [$"varying {FloatType(Size(slot))} {name};"]);

    public string Pack => EachSlot((slot, name) => [$"    {name} = {FloatType(Size(slot))}({string.Join(", ", slot.Select(AsFloats))});"]);

    public string Unpack => EachSlot((slot, name) => slot.Select((member, index) =>
    {
        string floats = Size(slot) == 1 ? name : $"{name}.{"xyzw".Substring(Size(slot[..index]), member.Type.Size)}";
        return $"        {member.Path} = {(member.IsFloat ? floats : $"{member.Type}({floats})")};";
    }));

    public string Fences => string.Join('\n', _members.Where(member => member.IsFloat).SelectMany(member =>
    {
        string widened = member.Type.Size == 1 ? $"vec4({member.Path})" : $"{member.Path}.{"xyzw"[..member.Type.Size].PadRight(4, 'x')}";
        return Under(member.Condition, [$"    {member.Path} = fence({widened}, witness).{"xyzw"[..member.Type.Size]};"]);
    }));

    private static IEnumerable<Member> Members(ShaderLibrary library, string type, string path, string? outer) =>
        library.Fields(type).SelectMany(field =>
        {
            string? condition = outer is null || field.Condition is null ? outer ?? field.Condition : $"{outer} && {field.Condition}";
            return field.Type.IsStruct
                ? Members(library, field.Type.Element, $"{path}.{field.Name}", condition)
                : [new Member($"{path}.{field.Name}", field.Type, condition)];
        });

    private static int Size(List<Member> slot) => slot.Sum(member => member.Type.Size);

    private static string FloatType(int size) => size == 1 ? "float" : $"vec{size}";

    private static string AsFloats(Member member) => member.IsFloat ? member.Path : $"{FloatType(member.Type.Size)}({member.Path})";

    private static IEnumerable<string> Under(string? condition, IEnumerable<string> lines) =>
        condition is null ? lines : [$"#if {condition}", .. lines, "#endif"];

    private string EachSlot(Func<List<Member>, string, IEnumerable<string>> lines) =>
        string.Join('\n', _slots.SelectMany((slot, index) => Under(slot[0].Condition, lines(slot, $"hit_{index}"))));

    private sealed record Member(string Path, GlslType Type, string? Condition)
    {
        public bool IsFloat => Type.Element == "float";
    }
}
