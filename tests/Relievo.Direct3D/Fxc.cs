using System.Runtime.InteropServices;
using Vortice.Direct3D;
using Vortice.Direct3D11.Shader;

namespace Relievo.Direct3D;

internal sealed record CompiledShader(byte[] Bytecode, ShaderLayout Layout);

/// <summary>Microsoft's HLSL compiler for shader model 5.</summary>
internal static partial class Fxc
{
    private const string Library = "D3DCompiler_47_cor3.dll";

    // D3D_COMPILE_STANDARD_FILE_INCLUDE.
    private const nint IncludesFiles = 1;

    /// <exception cref="InvalidDataException">The compiler refused the shader.</exception>
    public static CompiledShader Compile(ShaderFile file)
    {
        int result = D3DCompileFromFile(
            Path.GetFullPath(file.Path), 0, IncludesFiles, file.Entry, file.Profile, file.Flags, 0, out nint code,
                out nint messages);
        string said = Marshal.PtrToStringUTF8(messages == 0 ? 0 : new Blob(messages).BufferPointer) ?? "";
        if (result < 0)
        {
            throw new InvalidDataException($"FXC refused {file.Entry} of {file.Path} with 0x{result:X}:\n{said}");
        }

        using var blob = new Blob(code);
        return new(blob.AsBytes(), Reflect(blob, said));
    }

    private static ShaderLayout Reflect(Blob code, string warnings)
    {
        Marshal.ThrowExceptionForHR(
            D3DReflect(code.BufferPointer, code.BufferSize, typeof(ID3D11ShaderReflection).GUID, out nint pointer));
        using var reflection = new ID3D11ShaderReflection(pointer);

        // An old-style sampler2D is a texture and a sampler of one name.
        Dictionary<string, string> registers = reflection.BoundResources.DistinctBy(resource => resource.Name).ToDictionary(
            resource => resource.Name,
            resource => resource.Type switch { ShaderInputType.ConstantBuffer => "b", ShaderInputType.Sampler => "s", _ => "t" }
                + resource.BindPoint);
        IEnumerable<ConstantLayout> constants = reflection.ConstantBuffers.SelectMany(buffer => buffer.Variables
            .Select(variable => variable.Description)
            .Select(variable =>
                new ConstantLayout(buffer.Description.Name, variable.Name, (int)variable.StartOffset, (int)variable.Size)));
        return new(registers, [.. constants], warnings);
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int D3DCompileFromFile([MarshalAs(UnmanagedType.LPWStr)] string path, nint defines, nint includes,
        string entry, string profile, uint flags, uint effectFlags, out nint code, out nint messages);

    [LibraryImport(Library)]
    private static partial int D3DReflect(nint code, nuint size, in Guid kind, out nint reflection);
}
