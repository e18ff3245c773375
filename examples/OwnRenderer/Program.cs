// Relief in an OpenGL program that has its own shaders. Relievo gives it GLSL, two images and some uniforms.
using Relievo;
using Relievo.Assets;
using Relievo.Rendering;
using Silk.NET.OpenGL;

const int Width = 960, Height = 540;

Material bricks = BuiltInMaterials.Create("bricks");
var relief = new PortableShader(bricks);

// Any OpenGL 3.3 context will do. This one needs no window.
using GraphicsContext context = GraphicsContext.CreateHidden();
using GL gl = GL.GetApi(context.GetProcAddress);
uint program = gl.CreateProgram();

// A floor four metres square, with a tile to the metre.
Attach(ShaderType.VertexShader, """
    uniform mat4 viewProjection;
    out vec3 position;

    void main() {
        position = vec3(gl_VertexID & 1, 0.0, gl_VertexID >> 1) * 4.0 - vec3(2.0, 0.0, 2.0);
        gl_Position = viewProjection * vec4(position, 1.0);
    }
    """);
Attach(ShaderType.FragmentShader, relief.Source + """
    uniform sampler2D colorMap;
    uniform vec3 eye;
    in vec3 position;
    out vec4 outColor;

    void main() {
        ReliefPixel pixel =
            reliefTrace(position, vec3(0.0, 1.0, 0.0), position.xz, normalize(position - eye), distance(position, eye));
        vec3 color = textureGrad(colorMap, pixel.uv, pixel.uvDx, pixel.uvDy).rgb;
        vec3 toSun = normalize(vec3(-0.8, 0.45, -0.3));
        float sun = max(dot(reliefNormal(pixel), toSun), 0.0) * reliefVisibility(pixel, toSun, 1e9, 0.035);
        outColor = vec4(pow(color * (0.3 * reliefOcclusion(pixel) + 1.6 * sun), vec3(1.0 / 2.2)), 1.0);
    }
    """);
gl.LinkProgram(program);
gl.UseProgram(program);

Upload("reliefHeightMap", 0, relief.HeightMap, InternalFormat.Rgb8);
Upload("reliefSkipMap", 1, relief.SkipMap, InternalFormat.Rgb8);
Upload("colorMap", 2, bricks.Color!.Image, InternalFormat.Srgb8Alpha8);
foreach ((string name, IReadOnlyList<float> value) in relief.Uniforms)
{
    if (value is [float x, float y])
    {
        gl.Uniform2(gl.GetUniformLocation(program, name), x, y);
    }
    else
    {
        gl.Uniform1(gl.GetUniformLocation(program, name), value[0]);
    }
}

// OpenGL reads its bottom row first, so the picture is drawn upside down to come out upright.
var eye = new Vector3(0.25f, 0.35f, 0.5f);
Matrix4x4 m = Matrix4x4.CreateLookAt(eye, Vector3.Zero, Vector3.UnitY)
    * Matrix4x4.CreatePerspectiveFieldOfView(0.6f, (float)Width / Height, 0.05f, 10) * Matrix4x4.CreateScale(1, -1, 1);
gl.UniformMatrix4(gl.GetUniformLocation(program, "viewProjection"), 1, false, in m.M11);
gl.Uniform3(gl.GetUniformLocation(program, "eye"), eye);

uint target = gl.GenRenderbuffer();
gl.BindRenderbuffer(RenderbufferTarget.Renderbuffer, target);
gl.RenderbufferStorage(RenderbufferTarget.Renderbuffer, InternalFormat.Rgba8, Width, Height);
gl.BindFramebuffer(FramebufferTarget.Framebuffer, gl.GenFramebuffer());
gl.FramebufferRenderbuffer(GLEnum.Framebuffer, GLEnum.ColorAttachment0, GLEnum.Renderbuffer, target);
gl.Viewport(0, 0, Width, Height);
gl.BindVertexArray(gl.GenVertexArray());
gl.DrawArrays(PrimitiveType.TriangleStrip, 0, 4);

var picture = new PixelImage<byte>(Width, Height, 4);
gl.ReadPixels(0, 0, Width, Height, PixelFormat.Rgba, PixelType.UnsignedByte, picture.Samples.AsSpan());
ImageFiles.Save("own-renderer.png", picture);
Console.WriteLine("own-renderer.png");

void Attach(ShaderType stage, string source)
{
    uint shader = gl.CreateShader(stage);
    gl.ShaderSource(shader, "#version 330 core\n" + source);
    gl.CompileShader(shader);
    if (gl.GetShader(shader, ShaderParameterName.CompileStatus) == 0)
    {
        throw new InvalidOperationException(gl.GetShaderInfoLog(shader));
    }

    gl.AttachShader(program, shader);
}

void Upload(string sampler, int unit, PixelImage<byte> image, InternalFormat format)
{
    gl.ActiveTexture(TextureUnit.Texture0 + unit);
    gl.BindTexture(TextureTarget.Texture2D, gl.GenTexture());
    gl.PixelStore(PixelStoreParameter.UnpackAlignment, 1);
    gl.TexImage2D<byte>(TextureTarget.Texture2D, 0, format, (uint)image.Width, (uint)image.Height, 0,
        image.Channels == 4 ? PixelFormat.Rgba : PixelFormat.Rgb, PixelType.UnsignedByte, image.Samples);
    gl.GenerateMipmap(TextureTarget.Texture2D);
    gl.TexParameter(TextureTarget.Texture2D, TextureParameterName.TextureMinFilter, (int)TextureMinFilter.LinearMipmapLinear);
    gl.Uniform1(gl.GetUniformLocation(program, sampler), unit);
}
