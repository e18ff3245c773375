using static Relievo.Syntax;

namespace Relievo;

/// <summary>
/// The names that the parser has met. Every branch of an <c>#if</c> is read, so a name may be declared more than once: the latest
/// declaration counts, and a struct has the members of all of its declarations.
/// </summary>
internal sealed class ShaderScope
{
    private readonly Stack<Dictionary<string, Identifier>> _blocks = new([[]]);

    public Dictionary<string, Function> Functions { get; } = [];

    public Dictionary<string, List<Struct>> Structs { get; } = [];

    public HashSet<string> Hooks { get; } = [];

    public GlslType? Type(string name) =>
        GlslType.BuiltIn.TryGetValue(name, out GlslType type) ? type : Structs.ContainsKey(name) ? new(name) : null;

    public Identifier? Find(string name) =>
        _blocks.Select(block => block.GetValueOrDefault(name)).OfType<Identifier>().FirstOrDefault();

    public void Declare(string name, Storage storage, GlslType type) =>
        (storage == Storage.Constant ? _blocks.Last() : _blocks.Peek())[name] = new(name, storage, type);

    public void Declare(Struct declaration) =>
        Structs[declaration.Name] = [declaration, .. Structs.GetValueOrDefault(declaration.Name, [])];

    public Field? Member(GlslType owner, string name) =>
        Structs[owner.Element].SelectMany(declaration => declaration.Parts()).OfType<Field>()
            .FirstOrDefault(field => field.Name == name);

    /// <summary>Parses something whose variables end with it.</summary>
    public T Nested<T>(Func<T> parse)
    {
        _blocks.Push([]);
        T result = parse();
        _blocks.Pop();
        return result;
    }
}
