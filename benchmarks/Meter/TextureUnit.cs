namespace Relievo.Benchmarks;

/// <summary>One image instruction: a sample, a gather or a load, of a 2D texture or an array of them.</summary>
internal sealed class TextureUnit
{
    // RADV gives each combined image and sampler 96 bytes of the descriptor set.
    private const int DescriptorWords = 24;

    private readonly string _verb;
    private readonly int _descriptor;
    private readonly int[] _results, _channels;

    // The registers of the address, or -1 for a part that the instruction lacks.
    private readonly int _offset, _bias, _u, _v, _layer, _level;
    private readonly int[] _gradients;
    private readonly bool _isLevelImplicit;

    public TextureUnit(Instruction instruction)
    {
        string[] words = instruction.Name.Split('_');
        string dimensions = instruction.Modifiers["dim"];
        _verb = words[1];
        if (_verb is not ("sample" or "gather4" or "load")
            || dimensions is not ("SQ_RSRC_IMG_2D" or "SQ_RSRC_IMG_2D_ARRAY")
            || words[2..].Except(["o", "b", "d", "l", "lz", "mip"]).Any())
        {
            throw new NotSupportedException();
        }

        int mask = Operand.Integer(instruction.Modifiers["dmask"]);
        _channels = [.. Enumerable.Range(0, 4).Where(channel => (mask >> channel & 1) != 0)];
        _results = Operand.Registers(instruction.Operands[0]);
        _descriptor = instruction[2].Register;

        var address = new Queue<int>(Operand.Registers(instruction.Operands[1]));
        int Take(bool isPresent) => isPresent ? address.Dequeue() : -1;
        _offset = Take(words.Contains("o"));
        _bias = Take(words.Contains("b"));
        _gradients = words.Contains("d") ? [Take(true), Take(true), Take(true), Take(true)] : [];
        (_u, _v) = (Take(true), Take(true));
        _layer = Take(dimensions.EndsWith("ARRAY", StringComparison.Ordinal));
        _level = Take(words.Contains("l") || words.Contains("mip"));
        _isLevelImplicit = _verb == "sample" && _level < 0 && !words.Contains("lz");
    }

    /// <summary>
    /// The descriptor set. Shaders read a texture's size from its descriptor, so that is where the chip has it. In place of
    /// the texels' address stands the binding.
    /// </summary>
    public static uint[] Descriptors(MeteredTexture?[] textures)
    {
        var words = new uint[DescriptorWords * textures.Length];
        foreach ((int binding, MeteredTexture? texture) in textures.Index())
        {
            if (texture is not null)
            {
                // The format only has to differ from zero, which marks a null descriptor.
                const uint Format = 1 << 20;
                uint lastColumn = (uint)texture.Width - 1, lastRow = (uint)texture.Height - 1;
                Span<uint> descriptor = words.AsSpan(DescriptorWords * binding);
                descriptor[0] = (uint)binding;
                descriptor[1] = Format | lastColumn << 30;
                descriptor[2] = lastColumn >> 2 | lastRow << 14;
                descriptor[3] = (uint)texture.LastLevel << 16;
                descriptor[4] = (uint)texture.Layers - 1;
            }
        }

        return words;
    }

    public void Run(Wave wave)
    {
        if (wave.Scalar(Wave.Exec) == 0)
        {
            return;
        }

        MeteredTexture texture = (wave.Scalar(_descriptor + 1) != 0 ? wave.Bindings.Textures[wave.Scalar(_descriptor)] : null)
            ?? throw new InputException(
                "the shader reads a sampler that has no texture. List it under \"textures\" in settings.json.");

        // Results may land in the address's registers, which a neighbouring lane's derivatives still need.
        Span<Vector4> texels = stackalloc Vector4[Wave.Lanes];
        foreach (int lane in wave.Active)
        {
            texels[lane] = Fetch(wave, lane, texture);
        }

        for (int i = 0; i < _results.Length; i++)
        {
            Span<uint> results = wave.Vector(_results[i]);
            int channel = _verb == "gather4" ? i : _channels[i];
            foreach (int lane in wave.Active)
            {
                results[lane] = Arithmetic.Bits(texels[lane][channel]);
            }
        }
    }

    private static int Integer(Wave wave, int register, int lane) => register < 0 ? 0 : (int)wave.Vector(register)[lane];

    private static float Float(Wave wave, int register, int lane) => Arithmetic.Float((uint)Integer(wave, register, lane));

    private Vector4 Fetch(Wave wave, int lane, MeteredTexture texture)
    {
        if (_verb == "load")
        {
            return texture.Load(
                Integer(wave, _u, lane), Integer(wave, _v, lane), Integer(wave, _layer, lane), Integer(wave, _level, lane));
        }

        // The offsets are signed, of six bits, one in each byte.
        int packed = Integer(wave, _offset, lane);
        var point = new TexturePoint(
            Uv(wave, lane), (int)float.Round(Float(wave, _layer, lane)), packed << 26 >> 26, packed << 18 >> 26);
        return _verb == "gather4" ? texture.Gather(point, _channels[0])
            : texture.Sample(point, _isLevelImplicit ? ImplicitLevel(wave, lane, texture) : Float(wave, _level, lane));
    }

    private Vector2 Uv(Wave wave, int lane) => new(Float(wave, _u, lane), Float(wave, _v, lane));

    private float ImplicitLevel(Wave wave, int lane, MeteredTexture texture)
    {
        Vector2 Gradient(int axis) => _gradients.Length > 0
            ? new Vector2(Float(wave, _gradients[2 * axis], lane), Float(wave, _gradients[2 * axis + 1], lane))
            : Uv(wave, (lane & ~3) + 1 + axis) - Uv(wave, lane & ~3);

        var size = new Vector2(texture.Width, texture.Height);
        return float.Log2(Math.Max((Gradient(0) * size).Length(), (Gradient(1) * size).Length())) + Float(wave, _bias, lane);
    }
}
