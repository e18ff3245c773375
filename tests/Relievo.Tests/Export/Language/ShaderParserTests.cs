namespace Relievo.Tests;

public sealed class ShaderParserTests
{
    [Theory]
    [InlineData("float f() {\n    float a[2];\n}", 2, "arrays are outside")]
    [InlineData("float f() {\n    mat3 m;\n}", 2, "found 'mat3'")]
    [InlineData("float f(float x) { return x; }\nfloat f(int x) { return 1.0; }", 2, "overloading")]
    [InlineData("float f() {\n\n    return 1;\n}", 3, "expected float, but this is int")]
    [InlineData("float f(vec3 a) {\n    return a.x * 2;\n}", 2, "there is no float * int")]
    [InlineData("float f(vec2 a) {\n    return a.z;\n}", 2, "vec2 has no member 'z'")]
    [InlineData("float f() {\n    return y;\n}", 2, "'y' is not declared")]
    [InlineData("void f() {\n    if (true) { int i = 0; }\n    i = 1;\n}", 3, "'i' is not declared")]
    [InlineData("uniform sampler2D map;\nvec4 f() { return texture(map, vec2(0.0)); }", 2, "no texture(sampler2D, vec2)")]
    [InlineData("vec3 f() {\n    return vec3(1.0, 2.0);\n}", 2, "no vec3(float, float)")]
    [InlineData("\nfloat f(sampler2D map) { return 0.0; }", 2, "only be a uniform")]
    [InlineData("uniform float u;\nvoid f() { u = 1.0; }", 2, "only a function's variables")]
    [InlineData("int f(int i) {\n    return i++;\n}", 2, "statement of its own")]
    [InlineData("bool g(inout int i) { return true; }\nbool f(int i) { return i > 0 && g(i); }", 2, "cannot depend on")]
    [InlineData("int f() {\n    return 1 +\n#if A\n    1;\n#endif\n}", 3, "#if must stand between")]
    [InlineData("void f() {\n#if A\n}\n#endif", 2, "no #endif in its block")]
    [InlineData("\n#endif", 2, "nothing opens")]
    [InlineData("\n#define SQUARE(x) x * x", 2, "no body for a macro")]
    [InlineData("\n#define SUM 1 + 2", 2, "in parentheses")]
    [InlineData("\n#pragma once", 2, "#pragma is outside")]
    [InlineData("\nfloat counter;", 2, "global variables")]
    [InlineData("\n/* a */", 2, "'/*' is outside")]
    [InlineData("float f() {\n    return 1.0f;\n}", 2, "'1.0f' is outside")]
    [InlineData("void f(int i) {\n    switch (i) { }\n}", 2, "'switch'")]
    [InlineData("void f() {\n    int i = 0;", 2, "the end of the file")]
    public void WhatIsOutsideTheSubsetIsAnErrorWithItsLine(string source, int line, string cause)
    {
        string message = Assert.Throws<ShaderSyntaxException>(() => ShaderLibrary.Parse(source, "a.glsl")).Message;
        Assert.StartsWith($"a.glsl:{line}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void LinesAreCountedInEachFileAndNotInTheExpandedText() => Assert.StartsWith("a.glsl:2: ",
        Assert.Throws<ShaderSyntaxException>(() => ShaderLibrary.Parse("#include \"pixel.glsl\"\nmat2 m;", "a.glsl")).Message,
            StringComparison.Ordinal);

    [Fact]
    public void PrintingKeepsCommentsAndLayout()
    {
        const string Source = """
            // A heading.

            // About the option.
            #ifndef FAST
            #define FAST 1
            #endif

            struct Pair {
                float first; // one
                int second;  // two
            };

            // About the function.
            float f(inout Pair pair, float x) {
                // About the step.
                pair.first *= -(x + 1.0);

            #if FAST
                if (x > 0.0) {
                    return x; // early
                } else if (x < -1.0) {
                    x = 0.0;
                }
            #endif
                return pair.first;
            }

            """;
        Assert.EndsWith("\n\n" + Source, GlslPrinter.Print(ShaderLibrary.Parse(Source, "a.glsl")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A && B", 1, "#if B\n    x = 1;\n#else\n    x = 2;\n#endif\n")]
    [InlineData("A && B", 0, "    x = 2;\n")]
    [InlineData("B || !A", 0, "    x = 1;\n")]
    [InlineData("B == 2 && (A > 1 || C)", 1, "#if B == 2 && C\n    x = 1;\n#else\n    x = 2;\n#endif\n")]
    public void SettledOptionTakesItsBranchesAndItselfAway(string condition, int value, string body)
    {
        string source =
            $"#ifndef A\n#define A 0\n#endif\nvoid f(out int x) {{\n#if {condition}\n    x = 1;\n#else\n    x = 2;\n#endif\n}}";
        Assert.EndsWith($"#endif\n\nvoid f(out int x) {{\n{body}}}\n",
            GlslPrinter.Print(ShaderLibrary.Parse(source, "a.glsl").Fix("A", value)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Technique.Exact, "reliefSkipMap", "sampler2D reliefConeMap")]
    [InlineData(Technique.Cone, "reliefConeMap", "sampler2D reliefSkipMap")]
    public void ExportHoldsOnlyWhatItCanUse(Technique technique, string used, string absent)
    {
        string source = new PortableShader(TestMaterials.Hills, new() { Technique = technique }).Source;
        Assert.Contains(used, source, StringComparison.Ordinal);
        Assert.All([absent, "ReliefPrism", "RELIEF_VISIT"], text =>
            Assert.DoesNotContain(text, source, StringComparison.Ordinal));
    }
}
