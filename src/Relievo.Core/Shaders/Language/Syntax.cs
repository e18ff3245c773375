namespace Relievo;

/// <summary>The syntax tree of the shader subset. It keeps comments and the preprocessor's branches, as printers do.</summary>
internal static partial class Syntax
{
    /// <summary>A declaration, a struct's member, a statement or a directive.</summary>
    public abstract record Node
    {
        public SourceLine Line { get; init; }

        /// <summary>Whether a blank line comes before it.</summary>
        public bool AfterBlankLine { get; init; }

        /// <summary>The comment lines directly above it, which go where it goes.</summary>
        public IReadOnlyList<string> Comments { get; init; } = [];

        /// <summary>The comment at the end of its line.</summary>
        public string? TrailingComment { get; init; }

        /// <summary>Its own expressions, without those of its children.</summary>
        public virtual IEnumerable<Expr> Expressions => [];

        public virtual IEnumerable<Node> Children => [];

        /// <summary>This node and all those inside it.</summary>
        public IEnumerable<Node> Subtree() => Children.SelectMany(child => child.Subtree()).Prepend(this);

        /// <summary>Every expression and subexpression inside it.</summary>
        public IEnumerable<Expr> AllExpressions() =>
            Subtree().SelectMany(node => node.Expressions).SelectMany(expr => expr.Subtree());

        /// <summary>A copy in which each list of children has been mapped.</summary>
        public virtual Node WithBlocks(Func<IReadOnlyList<Node>, IReadOnlyList<Node>> map) => this;
    }

    /// <summary>Comments that belong to no one node, such as a section's heading.</summary>
    public sealed record CommentBlock : Node;

    /// <summary>The declaration or a use of a macro that does nothing unless a debugger defines it.</summary>
    public sealed record DebugHook : Node;

    /// <summary><c>#error</c>.</summary>
    public sealed record ErrorDirective(string Message) : Node;

    /// <summary>One arm of an <c>#if</c>. That of the <c>#else</c> has no condition.</summary>
    public sealed record Branch(Expr? Condition, IReadOnlyList<Node> Body);

    /// <summary><c>#if</c> to <c>#endif</c>.</summary>
    public sealed record Conditional(IReadOnlyList<Branch> Branches) : Node
    {
        public override IEnumerable<Expr> Expressions => Branches.Select(branch => branch.Condition).OfType<Expr>();

        public override IEnumerable<Node> Children => Branches.SelectMany(branch => branch.Body);

        public override Node WithBlocks(Func<IReadOnlyList<Node>, IReadOnlyList<Node>> map) =>
            this with { Branches = [.. Branches.Select(branch => branch with { Body = map(branch.Body) })] };
    }

    /// <summary>What gives a name its meaning in the whole library.</summary>
    public abstract record Declaration(string Name) : Node;

    /// <summary>An object-like macro.</summary>
    public sealed record Define(string Name, Expr Value) : Declaration(Name)
    {
        public override IEnumerable<Expr> Expressions => [Value];
    }

    /// <summary>A global <c>const</c>.</summary>
    public sealed record Constant(string Name, Expr Value) : Declaration(Name)
    {
        public override IEnumerable<Expr> Expressions => [Value];
    }

    /// <summary>A macro that the user may define first: <c>#ifndef Name</c> round the lines that give its default.</summary>
    public sealed record Option(string Name, IReadOnlyList<Node> Default) : Declaration(Name)
    {
        public override IEnumerable<Node> Children => Default;
    }

    public sealed record Uniform(GlslType Type, string Name) : Declaration(Name);

    public sealed record Field(GlslType Type, string Name) : Node;

    public sealed record Struct(string Name, IReadOnlyList<Node> Members) : Declaration(Name)
    {
        public override IEnumerable<Node> Children => Members;

        public override Node WithBlocks(Func<IReadOnlyList<Node>, IReadOnlyList<Node>> map) =>
            this with { Members = map(Members) };
    }

    public sealed record Parameter(Passing Passing, GlslType Type, string Name);

    public sealed record Function(GlslType Result, string Name, IReadOnlyList<Parameter> Parameters, IReadOnlyList<Node> Body)
        : Declaration(Name)
    {
        public override IEnumerable<Node> Children => Body;

        public override Node WithBlocks(Func<IReadOnlyList<Node>, IReadOnlyList<Node>> map) => this with { Body = map(Body) };
    }

    /// <summary>The declaration of a function's variable.</summary>
    public sealed record Local(GlslType Type, string Name, Expr? Value) : Node
    {
        public override IEnumerable<Expr> Expressions => Value is null ? [] : [Value];
    }

    /// <summary><c>=</c>, <c>+=</c> and their like; or, without a value, <c>++</c> and <c>--</c>.</summary>
    public sealed record Assignment(Expr Target, string Operator, Expr? Value) : Node
    {
        public override IEnumerable<Expr> Expressions => Value is null ? [Target] : [Target, Value];
    }

    public sealed record CallStatement(Call Call) : Node
    {
        public override IEnumerable<Expr> Expressions => [Call];
    }

    public sealed record Return(Expr? Value) : Node
    {
        public override IEnumerable<Expr> Expressions => Value is null ? [] : [Value];
    }

    /// <summary><c>break</c> or <c>continue</c>.</summary>
    public sealed record Jump(string Keyword) : Node;

    public sealed record If(Expr Condition, IReadOnlyList<Node> Then, IReadOnlyList<Node> Else) : Node
    {
        public override IEnumerable<Expr> Expressions => [Condition];

        public override IEnumerable<Node> Children => Then.Concat(Else);

        public override Node WithBlocks(Func<IReadOnlyList<Node>, IReadOnlyList<Node>> map) =>
            this with { Then = map(Then), Else = map(Else) };
    }

    public abstract record Loop(Expr Condition, IReadOnlyList<Node> Body) : Node
    {
        public override IEnumerable<Expr> Expressions => [Condition];

        public override IEnumerable<Node> Children => Body;

        public override Node WithBlocks(Func<IReadOnlyList<Node>, IReadOnlyList<Node>> map) => this with { Body = map(Body) };
    }

    public sealed record While(Expr Condition, IReadOnlyList<Node> Body) : Loop(Condition, Body);

    public sealed record DoWhile(Expr Condition, IReadOnlyList<Node> Body) : Loop(Condition, Body);

    public sealed record For(Node? Start, Expr Condition, Node? Step, IReadOnlyList<Node> Body) : Loop(Condition, Body)
    {
        public override IEnumerable<Node> Children => new[] { Start, Step }.OfType<Node>().Concat(Body);
    }

    /// <summary>
    /// Replaces each node, innermost first, by any number of others. The first of them takes over its comments. A blank line
    /// outlives the node that followed it.
    /// </summary>
    public static IReadOnlyList<Node> Rewrite(IReadOnlyList<Node> nodes, Func<Node, IReadOnlyList<Node>?> replacement)
    {
        List<Node> result = [];
        bool afterBlankLine = false;
        foreach (Node original in nodes)
        {
            Node node = original.WithBlocks(block => Rewrite(block, replacement));
            IReadOnlyList<Node> replaced = replacement(node) ?? [node];
            afterBlankLine |= node.AfterBlankLine;
            if (replaced.Count > 0)
            {
                Node first = replaced[0];
                bool hasItsComments = ReferenceEquals(first.Comments, node.Comments);
                result.Add(first with
                {
                    AfterBlankLine = afterBlankLine || first.AfterBlankLine,
                    Comments = hasItsComments ? first.Comments : [.. node.Comments, .. first.Comments],
                });
                result.AddRange(replaced.Skip(1));
                afterBlankLine = false;
            }
        }

        return result;
    }
}
