namespace Relievo.Export;

/// <summary>
/// Lines of Godot's language that treat a <c>ReliefPixel</c> member by member, whatever members the library gives it.
/// </summary>
internal sealed class GodotHit
{
    private const string Pixel = "ReliefPixel", ForLights = "reliefVisibility";

    // A stack's other sheets would take more varyings than there are, so only the hit's own sheet shadows it.
    private static readonly string[] OfOtherSheets = ["footing", "site", "sheet"];

    private static readonly string[] ForSurfaces = ["reliefNormal", "reliefMappedNormal", "reliefOcclusion"];
    private static readonly string[] ReadDirectly = ["position", "uv", "uvDx", "uvDy"];

    // Those that anything reads after the search.
    private readonly List<Member> _members;

    // Those that a light reads, in groups of up to four components, since Forward+ may leave a shader as few as 13 varyings.
    private readonly List<List<Member>> _slots = [];

    public GodotHit(ShaderLibrary library)
    {
        HashSet<(string, string)> byLights = ReadBy(library, ForLights);
        byLights.ExceptWith(OfOtherSheets.Select(name => (Pixel, name)));
        HashSet<(string, string)> byAny =
            [.. byLights, .. ReadBy(library, ForSurfaces), .. ReadDirectly.Select(name => (Pixel, name))];
        _members = [.. Members(library, byAny, Pixel, "pixel", null)];
        foreach (Member member in Members(library, byLights, Pixel, "pixel", null).OrderByDescending(each => each.Type.Size))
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

    public string Pack =>
        EachSlot((slot, name) => [$"    {name} = {FloatType(Size(slot))}({string.Join(", ", slot.Select(AsFloats))});"]);

    public string Unpack => EachSlot((slot, name) => slot.Select((member, index) =>
    {
        string floats = Size(slot) == 1 ? name : $"{name}.{"xyzw".Substring(Size(slot[..index]), member.Type.Size)}";
        return $"        {member.Path} = {(member.IsFloat ? floats : $"{member.Type}({floats})")};";
    }));

    public string Fences => string.Join('\n', _members.Where(member => member.IsFloat).SelectMany(member =>
    {
        string widened =
            member.Type.Size == 1 ? $"vec4({member.Path})" : $"{member.Path}.{"xyzw"[..member.Type.Size].PadRight(4, 'x')}";
        return Under(member.Condition, [$"    {member.Path} = fence({widened}, witness).{"xyzw"[..member.Type.Size]};"]);
    }));

    // The structs' members that some functions use, themselves or through others.
    private static HashSet<(string Struct, string Member)> ReadBy(ShaderLibrary library, params string[] functions) =>
    [
        .. ShaderReach.Prune(library.Used(), functions).SelectMany(node => node.AllExpressions()).OfType<Syntax.MemberAccess>()
            .Select(access => (access.Owner.Type.Element, access.Member)),
    ];

    private static IEnumerable<Member> Members(
        ShaderLibrary library, HashSet<(string, string)> wanted, string type, string path, string? outer) =>
        library.Fields(type).Where(field => wanted.Contains((type, field.Name))).SelectMany(field =>
        {
            string? condition =
                outer is null || field.Condition is null ? outer ?? field.Condition : $"{outer} && {field.Condition}";
            return field.Type.IsStruct
                ? Members(library, wanted, field.Type.Element, $"{path}.{field.Name}", condition)
                : [new Member($"{path}.{field.Name}", field.Type, condition)];
        });

    private static int Size(List<Member> slot) => slot.Sum(member => member.Type.Size);

    private static string FloatType(int size) => size == 1 ? "float" : $"vec{size}";

    private static string AsFloats(Member member) =>
        member.IsFloat ? member.Path : $"{FloatType(member.Type.Size)}({member.Path})";

    private static IEnumerable<string> Under(string? condition, IEnumerable<string> lines) =>
        condition is null ? lines : [$"#if {condition}", .. lines, "#endif"];

    private string EachSlot(Func<List<Member>, string, IEnumerable<string>> lines) =>
        string.Join('\n', _slots.SelectMany((slot, index) => Under(slot[0].Condition, lines(slot, $"hit_{index}"))));

    private sealed record Member(string Path, GlslType Type, string? Condition)
    {
        public bool IsFloat => Type.Element == "float";
    }
}
