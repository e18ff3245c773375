namespace Relievo;

internal static partial class Syntax
{
    /// <summary>What a name stands for.</summary>
    public enum Storage
    {
        /// <summary>A variable of a function, or a parameter that is passed by value.</summary>
        Local,

        /// <summary>An <c>out</c> or <c>inout</c> parameter.</summary>
        Reference,
        Uniform,

        /// <summary>A <c>#define</c> or a global <c>const</c>.</summary>
        Constant,
    }

    /// <summary>How a parameter is passed.</summary>
    public enum Passing
    {
        In,
        Out,
        InOut,
    }

    /// <summary>An expression, with the type that the parser found for it.</summary>
    public abstract record Expr(GlslType Type)
    {
        public virtual IEnumerable<Expr> Operands => [];

        /// <summary>This expression and all those inside it.</summary>
        public IEnumerable<Expr> Subtree() => Operands.SelectMany(operand => operand.Subtree()).Prepend(this);

        /// <summary>The expression without the parentheses round it.</summary>
        public Expr Unwrapped() => this is Parenthesised outer ? outer.Inner.Unwrapped() : this;

        /// <summary>The variable that an assignment to this expression changes, if it can be assigned to.</summary>
        public Identifier? RootVariable() => this switch
        {
            Identifier name => name,
            MemberAccess access => access.Owner.RootVariable(),
            Indexing indexing => indexing.Vector.RootVariable(),
            _ => null,
        };
    }

    public sealed record Literal(string Text, GlslType Type) : Expr(Type);

    public sealed record Identifier(string Name, Storage Storage, GlslType Type) : Expr(Type);

    /// <summary>The preprocessor's <c>defined(Name)</c>.</summary>
    public sealed record Defined(string Name) : Expr(GlslType.Bool);

    /// <summary>The source's own parentheses are kept, for the reader.</summary>
    public sealed record Parenthesised(Expr Inner) : Expr(Inner.Type)
    {
        public override IEnumerable<Expr> Operands => [Inner];
    }

    public sealed record Unary(string Operator, Expr Operand) : Expr(Operand.Type)
    {
        public override IEnumerable<Expr> Operands => [Operand];
    }

    public sealed record Binary(Expr Left, string Operator, Expr Right, GlslType Type) : Expr(Type)
    {
        public override IEnumerable<Expr> Operands => [Left, Right];
    }

    public sealed record Ternary(Expr Condition, Expr Then, Expr Else) : Expr(Then.Type)
    {
        public override IEnumerable<Expr> Operands => [Condition, Then, Else];
    }

    /// <summary>A struct's member, or a swizzle.</summary>
    public sealed record MemberAccess(Expr Owner, string Member, GlslType Type) : Expr(Type)
    {
        public override IEnumerable<Expr> Operands => [Owner];
    }

    public sealed record Indexing(Expr Vector, Expr Index) : Expr(Vector.Type with { Size = 1 })
    {
        public override IEnumerable<Expr> Operands => [Vector, Index];
    }

    /// <summary>A constructor of a scalar, a vector or a struct.</summary>
    public sealed record Construction(GlslType Type, IReadOnlyList<Expr> Arguments) : Expr(Type)
    {
        public override IEnumerable<Expr> Operands => Arguments;
    }

    /// <summary>A call of one of GLSL's own functions.</summary>
    public sealed record BuiltInCall(string Name, IReadOnlyList<Expr> Arguments, GlslType Type) : Expr(Type)
    {
        public override IEnumerable<Expr> Operands => Arguments;
    }

    /// <summary>A call of one of the library's functions.</summary>
    public sealed record Call(string Name, IReadOnlyList<Expr> Arguments, IReadOnlyList<Passing> Passings, GlslType Type)
        : Expr(Type)
    {
        public override IEnumerable<Expr> Operands => Arguments;

        /// <summary>The arguments that the function may write to.</summary>
        public IEnumerable<Expr> Written => Arguments.Where((_, index) => Passings[index] != Passing.In);
    }
}
