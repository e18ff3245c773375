using System.Runtime.InteropServices;
using Vortice.Direct3D;
using Vortice.Direct3D11;
using Vortice.DXGI;
using Vortice.Mathematics;

namespace Relievo.Direct3D;

/// <summary>A Direct3D 11 device that draws one call at a time.</summary>
internal sealed class Device
{
    private static readonly Format[] Floats =
        [Format.R32_Float, Format.R32G32_Float, Format.R32G32B32_Float, Format.R32G32B32A32_Float];

    private readonly ID3D11Device _device =
        D3D11.D3D11CreateDevice(DriverType.Hardware, DeviceCreationFlags.None, FeatureLevel.Level_11_0);
    private readonly List<IDisposable> _made = [];

    private ID3D11DeviceContext Context => _device.ImmediateContext;

    /// <summary>The target's RGBA floats.</summary>
    public byte[] Draw(DrawCall call, CompiledShader vertex, CompiledShader pixel)
    {
        try
        {
            ID3D11Texture2D color = Target(call, Format.R32G32B32A32_Float, BindFlags.RenderTarget);
            ID3D11Texture2D depth = Target(call, Format.D32_Float, BindFlags.DepthStencil);
            ID3D11RenderTargetView colorView = Keep(_device.CreateRenderTargetView(color));
            ID3D11DepthStencilView depthView = Keep(_device.CreateDepthStencilView(depth));
            Context.ClearRenderTargetView(colorView, new Color4(0, 0, 0, 0));
            Context.ClearDepthStencilView(depthView, DepthStencilClearFlags.Depth, 1, 0);

            Context.VSSetShader(Keep(_device.CreateVertexShader(vertex.Bytecode)));
            Context.PSSetShader(Keep(_device.CreatePixelShader(pixel.Bytecode)));
            Bind(call, vertex.Layout, Context.VSSetConstantBuffer, Context.VSSetShaderResource, Context.VSSetSampler);
            Bind(call, pixel.Layout, Context.PSSetConstantBuffer, Context.PSSetShaderResource, Context.PSSetSampler);
            SetVertices(call.Vertices, vertex);

            Context.OMSetRenderTargets(colorView, depthView);
            Context.OMSetDepthStencilState(
                Keep(_device.CreateDepthStencilState(new(true, DepthWriteMask.All, ComparisonFunction.Always))));
            Context.RSSetState(
                Keep(_device.CreateRasterizerState(RasterizerDescription.CullNone with { FrontCounterClockwise = true })));
            Context.RSSetViewport(0, 0, call.Width, call.Height);
            Context.Draw((uint)(call.Vertices[0].Values.Length / call.Vertices[0].Components), 0);

            (float[] pixels, float[] depths) = (Read(color, 4), call.ReadsDepth ? Read(depth, 1) : []);
            for (int index = 0; index < depths.Length; index++)
            {
                pixels[4 * index + 2] = depths[index];
            }

            return MemoryMarshal.AsBytes<float>(pixels).ToArray();
        }
        finally
        {
            Context.ClearState();
            _made.ForEach(made => made.Dispose());
            _made.Clear();
        }
    }

    private T Keep<T>(T made)
        where T : IDisposable
    {
        _made.Add(made);
        return made;
    }

    private ID3D11Texture2D Target(DrawCall call, Format format, BindFlags use) =>
        Keep(_device.CreateTexture2D(new Texture2DDescription(format, (uint)call.Width, (uint)call.Height, 1, 1, use)));

    private void SetVertices(IReadOnlyList<VertexStream> streams, CompiledShader shader)
    {
        InputElementDescription[] elements =
            [.. streams.Select((stream, slot) =>
                new InputElementDescription(stream.Semantic, stream.Index, Floats[stream.Components - 1], 0, (uint)slot))];
        Context.IASetInputLayout(Keep(_device.CreateInputLayout(elements, shader.Bytecode)));
        Context.IASetPrimitiveTopology(PrimitiveTopology.TriangleList);
        foreach ((int slot, VertexStream stream) in streams.Index())
        {
            Context.IASetVertexBuffer((uint)slot, Keep(_device.CreateBuffer(stream.Values, BindFlags.VertexBuffer)),
                4 * (uint)stream.Components);
        }
    }

    private void Bind(DrawCall call, ShaderLayout layout, Action<uint, ID3D11Buffer> setBuffer,
        Action<uint, ID3D11ShaderResourceView> setTexture, Action<uint, ID3D11SamplerState> setSampler)
    {
        foreach ((string name, string register) in layout.Registers)
        {
            uint slot = uint.Parse(register[1..], provider: null);
            if (register[0] == 'b')
            {
                float[] values = call.Constants.GetValueOrDefault(name)
                    ?? Fill(call, layout.Constants.Where(each => each.Buffer == name));
                setBuffer(slot, Keep(_device.CreateBuffer(values, BindFlags.ConstantBuffer)));
            }
            else if ((call.Textures.GetValueOrDefault(name) ?? call.Textures.GetValueOrDefault(register)) is TextureData texture)
            {
                setTexture(slot, Upload(texture, call.WideTexels && !texture.Srgb));
            }
            else if ((call.Samplers.GetValueOrDefault(name) ?? call.Samplers.GetValueOrDefault(register)) is SamplerData sampler)
            {
                setSampler(slot, Keep(_device.CreateSamplerState(new SamplerDescription(
                    sampler.Filtered ? Filter.MinMagMipLinear : Filter.MinMagMipPoint,
                    sampler.Repeats ? TextureAddressMode.Wrap : TextureAddressMode.Clamp))));
            }
        }
    }

    // A buffer's size is a multiple of 16 bytes.
    private static float[] Fill(DrawCall call, IEnumerable<ConstantLayout> members)
    {
        float[] values = new float[(members.Max(member => member.Offset + member.Size) + 15) / 16 * 4];
        foreach (ConstantLayout member in members)
        {
            call.Constants.GetValueOrDefault(member.Name, []).CopyTo(values.AsSpan(member.Offset / 4, member.Size / 4));
        }

        return values;
    }

    private ID3D11ShaderResourceView Upload(TextureData data, bool wide)
    {
        Format format = wide ? Format.R16G16B16A16_UNorm : data.Srgb ? Format.R8G8B8A8_UNorm_SRgb : Format.R8G8B8A8_UNorm;
        byte[] texels = wide ? [.. data.Texels.SelectMany(value => new[] { value, value })] : data.Texels;
        ID3D11Texture2D texture = Keep(_device.CreateTexture2D(new Texture2DDescription(
            format, (uint)data.Width, (uint)data.Height, (uint)data.Layers, mipLevels: data.Mipmaps ? 0u : 1,
            BindFlags.ShaderResource | BindFlags.RenderTarget, miscFlags: ResourceOptionFlags.GenerateMips)));
        int layerBytes = texels.Length / data.Layers;
        for (int layer = 0; layer < data.Layers; layer++)
        {
            Context.UpdateSubresource<byte>(
                texels.AsSpan(layer * layerBytes, layerBytes), texture, (uint)layer * texture.Description.MipLevels,
                    (uint)(layerBytes / data.Height));
        }

        ID3D11ShaderResourceView view = Keep(_device.CreateShaderResourceView(texture));
        Context.GenerateMips(view);
        return view;
    }

    private float[] Read(ID3D11Texture2D target, int channels)
    {
        Texture2DDescription description = target.Description with
        {
            Usage = ResourceUsage.Staging,
            BindFlags = BindFlags.None,
            CPUAccessFlags = CpuAccessFlags.Read,
        };
        ID3D11Texture2D copy = Keep(_device.CreateTexture2D(description));
        Context.CopyResource(copy, target);
        MappedSubresource mapped = Context.Map(copy, 0);
        int row = channels * (int)description.Width;
        float[] values = new float[row * description.Height];
        for (int y = 0; y < description.Height; y++)
        {
            Marshal.Copy(mapped.DataPointer + (nint)(y * mapped.RowPitch), values, y * row, row);
        }

        Context.Unmap(copy, 0);
        return values;
    }
}
