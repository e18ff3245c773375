using System.Runtime.InteropServices;
using Relievo.Rendering;
using Silk.NET.OpenGL;

namespace Relievo.Tests;

/// <summary>The real driver, with single functions replaced so that it behaves as some on Windows do.</summary>
public sealed unsafe class TroubledDriverTests
{
    private static readonly Scene Pond = new()
    {
        Objects =
        [
            new Sheet(TestMaterials.Hills).Placed,
            new(BuiltInMeshes.Create("sphere"), new Material { Glass = new() }) { Transform = Matrix4x4.CreateScale(0.3f) },
        ],
        Water = new(),
        Camera = Stage.Looking(55, 20, 0.9f),
    };

    private delegate void ShaderSource(uint shader, int count, byte** text, int* lengths);

    private delegate void DrawElements(uint mode, int count, uint type, void* indices);

    private delegate GLEnum Status();

    [Fact]
    public void AShaderThatIsRefusedForAListedExtensionIsTriedWithout()
    {
        Scene scene = Pond with { Objects = [Pond.Objects[0]], Water = null };
        byte[] usual = Stage.Picture(scene).Samples;
        Gpu.Run(_ =>
        {
            var real = Marshal.GetDelegateForFunctionPointer<ShaderSource>(Gpu.GetProcAddress("glShaderSource"));
            ShaderSource refusing = (shader, count, text, lengths) => real(
                shader, Marshal.PtrToStringUTF8((nint)text[0])!.Contains("\n#extension") ? 0 : count, text, lengths);
            using var device = new Device(With("glShaderSource", refusing)) { IsSoftware = false };
            using var renderer = new SceneRenderer(device);

            byte[] drawn = renderer.RenderImage(scene, Stage.Plain).Samples;

            Assert.InRange(device.RefusedExtensions, 1, int.MaxValue);
            Assert.InRange(usual.Zip(drawn).ToList().Share(pair => Math.Abs(pair.First - pair.Second) > 2), 0, 0.001);
            GC.KeepAlive(refusing);
        });
    }

    [Fact]
    public void NoDrawCoversMoreThanItsShareAndThePictureIsTheSame() => Gpu.Run(shared =>
    {
        const int Share = 4000;
        var real = Marshal.GetDelegateForFunctionPointer<DrawElements>(Gpu.GetProcAddress("glDrawElements"));
        int largest = 0;
        DrawElements watched = (mode, count, type, indices) =>
        {
            Span<int> box = stackalloc int[4];
            shared.Gl.GetInteger(shared.Gl.IsEnabled(EnableCap.ScissorTest) ? GetPName.ScissorBox : GetPName.Viewport, box);
            largest = Math.Max(largest, box[2] * box[3]);
            real(mode, count, type, indices);
        };
        (byte[] Picture, int Largest) Draw(int pixelsPerDraw)
        {
            largest = 0;
            using var device = new Device(With("glDrawElements", watched)) { IsSoftware = false, PixelsPerDraw = pixelsPerDraw };
            using var renderer = new SceneRenderer(device);
            return (renderer.RenderImage(Pond, new() { Width = 200, Height = 120, Samples = 1 }).Samples, largest);
        }

        (var whole, var banded) = (Draw(1 << 26), Draw(Share));

        Assert.InRange(whole.Largest, 200 * 120, int.MaxValue);
        Assert.InRange(banded.Largest, 1, Share);
        Assert.Equal(whole.Picture, banded.Picture);
        GC.KeepAlive(watched);
    });

    [Fact]
    public void AResetIsReportedAndStaysReported() => Gpu.Run(_ =>
    {
        GLEnum next = GLEnum.NoError;
        Status once = () => Interlocked.Exchange(ref next, GLEnum.NoError);
        using var device = new Device(With("glGetGraphicsResetStatusARB", once));
        using var renderer = new SceneRenderer(device);
        void Draw() => renderer.RenderValues(new Scene(), Stage.Plain with { View = ViewKind.Uv });
        Draw();

        next = GLEnum.GuiltyContextReset;

        Assert.Contains("the system reset", Assert.Throws<GraphicsException>(Draw).Message);
        Assert.Contains("the system reset", Assert.Throws<GraphicsException>(Draw).Message);
        GC.KeepAlive(once);
    });

    private static Func<string, nint> With<T>(string function, T replacement)
        where T : Delegate => name =>
            name == function ? Marshal.GetFunctionPointerForDelegate(replacement) : Gpu.GetProcAddress(name);
}
