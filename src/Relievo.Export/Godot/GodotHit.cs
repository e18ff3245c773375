namespace Relievo.Export;

/// <summary>
/// Lines of Godot's language that treat a <c>ReliefPixel</c> member by member, whatever members the library gives it.
/// </summary>
internal sealed class GodotHit
{
    private const string Pixel = "ReliefPixel";
    private const string Components = "xyzw";

    // The library's functions that light() and fragment() call with a pixel.
    private static readonly string[] LightFunctions = ["reliefVisibility"];
    private static readonly string[] SurfaceFunctions = ["reliefNormal", "reliefMappedNormal", "reliefOcclusion"];

    // The members that fragment() reads itself.
    private static readonly string[] ReadDirectly = ["position", "uv", "uvDx", "uvDy"];

    // A stack's other sheets would take more varyings than there are, so only the hit's own sheet shadows it.
    private static readonly string[] OfOtherSheets = ["differentials", "attributes", "sheet"];

    // The members that anything reads after the search.
    private readonly List<Member> _members;

    // The members that a light reads, packed into varyings of up to four components, since Forward+ may leave as few as 13.
    private readonly List<List<Member>> _varyings = [];

    public GodotHit(ShaderLibrary library)
    {
        HashSet<(string, string)> byLights = ReadBy(library, LightFunctions);
        byLights.ExceptWith(OfOtherSheets.Select(name => (Pixel, name)));
        HashSet<(string, string)> byAny =
            [.. byLights, .. ReadBy(library, SurfaceFunctions), .. ReadDirectly.Select(name => (Pixel, name))];
        _members = Members(library, byAny, Pixel, "pixel", null);

        // First fit, largest first. Members share a varying only if they stand under the same #if.
        foreach (Member member in Members(library, byLights, Pixel, "pixel", null).OrderByDescending(each => each.Type.Size))
        {
            List<Member>? varying = _varyings.Find(each =>
                each[0].Condition == member.Condition && Size(each) + member.Type.Size <= Components.Length);
            if (varying is null)
            {
                varying = [];
                _varyings.Add(varying);
            }

            varying.Add(member);
        }
    }

    /// <summary>The declarations of the varyings that carry the hit from fragment() to light().</summary>
    public string Varyings => EachVarying((members, name) => [$"varying {FloatType(Size(members))} {name};"]);

    /// <summary>The statements that fill the varyings from <c>pixel</c>.</summary>
    public string Pack => EachVarying((members, name) =>
        [$"    {name} = {FloatType(Size(members))}({string.Join(", ", members.Select(AsFloats))});"]);

    /// <summary>The statements that fill <c>pixel</c> from the varyings.</summary>
    public string Unpack => EachVarying(UnpackLines);

    /// <summary>The statements that pass each float of <c>pixel</c> through the material's optimisation barrier.</summary>
    public string Fences => string.Join('\n', _members.Where(member => member.IsFloat).SelectMany(FenceLines));

    // The structs' members that some functions use, themselves or through others.
    private static HashSet<(string Struct, string Member)> ReadBy(ShaderLibrary library, string[] functions)
    {
        IReadOnlyList<Syntax.Node> reached = ShaderReach.Prune(library.Used(), functions);
        IEnumerable<Syntax.Expr> expressions = reached.SelectMany(node => node.AllExpressions());
        return [.. expressions.OfType<Syntax.MemberAccess>().Select(access => (access.Owner.Type.Element, access.Member))];
    }

    // The wanted scalars and vectors of a struct, and of the structs within it.
    private static List<Member> Members(
        ShaderLibrary library, HashSet<(string, string)> wanted, string type, string path, string? outerCondition)
    {
        List<Member> members = [];
        foreach ((GlslType fieldType, string name, string? ownCondition) in library.Fields(type))
        {
            if (!wanted.Contains((type, name)))
            {
                continue;
            }

            bool hasBoth = outerCondition is not null && ownCondition is not null;
            string? condition = hasBoth ? $"{outerCondition} && {ownCondition}" : outerCondition ?? ownCondition;
            if (fieldType.IsStruct)
            {
                members.AddRange(Members(library, wanted, fieldType.Element, $"{path}.{name}", condition));
            }
            else
            {
                members.Add(new Member($"{path}.{name}", fieldType, condition));
            }
        }

        return members;
    }

    private static IEnumerable<string> UnpackLines(List<Member> members, string varying)
    {
        int first = 0;
        foreach (Member member in members)
        {
            string floats = Size(members) == 1 ? varying : $"{varying}.{Components.Substring(first, member.Type.Size)}";
            string value = member.IsFloat ? floats : $"{member.Type}({floats})";
            yield return $"        {member.Path} = {value};";
            first += member.Type.Size;
        }
    }

    // The barrier takes and returns a vec4.
    private static IEnumerable<string> FenceLines(Member member)
    {
        string own = Components[..member.Type.Size];
        string widened = member.Type.Size == 1 ? $"vec4({member.Path})" : $"{member.Path}.{own.PadRight(4, 'x')}";
        return Under(member.Condition, [$"    {member.Path} = fence({widened}, witness).{own};"]);
    }

    private static int Size(List<Member> members) => members.Sum(member => member.Type.Size);

    private static string FloatType(int size) => size == 1 ? "float" : $"vec{size}";

    private static string AsFloats(Member member) =>
        member.IsFloat ? member.Path : $"{FloatType(member.Type.Size)}({member.Path})";

    private static IEnumerable<string> Under(string? condition, IEnumerable<string> lines) =>
        condition is null ? lines : [$"#if {condition}", .. lines, "#endif"];

    private string EachVarying(Func<List<Member>, string, IEnumerable<string>> lines) =>
        string.Join('\n', _varyings.SelectMany((members, index) => Under(members[0].Condition, lines(members, $"hit_{index}"))));

    private sealed record Member(string Path, GlslType Type, string? Condition)
    {
        public bool IsFloat => Type.Element == "float";
    }
}
