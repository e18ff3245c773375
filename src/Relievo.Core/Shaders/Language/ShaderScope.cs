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

    /// <summary>The names of the macros with parameters, which do nothing unless a debugger defines them.</summary>
    public HashSet<string> DebugHooks { get; } = [];

    public GlslType? Type(string name)
    {
        if (GlslType.BuiltIn.TryGetValue(name, out GlslType type))
        {
            return type;
        }

        return Structs.ContainsKey(name) ? new GlslType(name) : null;
    }

    public Identifier? Find(string name) =>
        _blocks.Select(block => block.GetValueOrDefault(name)).OfType<Identifier>().FirstOrDefault();

    public void Declare(string name, Storage storage, GlslType type)
    {
        // A macro is global wherever it is defined.
        Dictionary<string, Identifier> block = storage == Storage.Constant ? _blocks.Last() : _blocks.Peek();
        block[name] = new Identifier(name, storage, type);
    }

    public void Declare(Struct declaration) =>
        Structs[declaration.Name] = [declaration, .. Structs.GetValueOrDefault(declaration.Name, [])];

    public Field? Member(GlslType owner, string name) =>
        Structs[owner.Element].SelectMany(declaration => declaration.Subtree()).OfType<Field>()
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
