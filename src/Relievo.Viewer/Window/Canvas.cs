using System.Buffers;
using SDL;
using static SDL.SDL3;

namespace Relievo.Viewer;

/// <summary>Keeps the latest frames, and stretches them over the picture's part of the window.</summary>
internal sealed unsafe class Canvas(AppWindow window) : IDisposable
{
    private readonly SDL_Texture*[] _textures = new SDL_Texture*[2];

    /// <summary>One for each side. Their pixels have gone back to the pool.</summary>
    public IReadOnlyList<Frame> Frames { get; private set; } = [];

    public void Upload(Frame[] frames)
    {
        Frames = frames;
        foreach ((int side, Frame frame) in frames.Index())
        {
            (int width, int height) = (frame.Settings.Width, frame.Settings.Height);
            if (_textures[side] == null || (_textures[side]->w, _textures[side]->h) != (width, height))
            {
                SDL_DestroyTexture(_textures[side]);
                _textures[side] = SDL_CreateTexture(
                    window.Renderer, SDL_PixelFormat.SDL_PIXELFORMAT_XRGB8888, SDL_TextureAccess.SDL_TEXTUREACCESS_STREAMING,
                    width, height);
            }

            (nint rows, int pitch) = (0, 0);
            if (SDL_LockTexture(_textures[side], null, &rows, &pitch))
            {
                for (int y = 0; y < height; y++)
                {
                    frame.Pixels.AsSpan(4 * width * (height - 1 - y), 4 * width)
                        .CopyTo(new Span<byte>((byte*)rows + y * pitch, pitch));
                }

                SDL_UnlockTexture(_textures[side]);
            }

            ArrayPool<byte>.Shared.Return(frame.Pixels);
        }
    }

    public void Draw(Vector2 size, float divider)
    {
        var whole = new SDL_FRect { w = size.X, h = size.Y };
        for (int side = 0; side < Frames.Count; side++)
        {
            var clip = new SDL_Rect { x = side * (int)(divider * size.X), w = (int)size.X, h = (int)size.Y };
            SDL_SetRenderClipRect(window.Renderer, &clip);
            SDL_RenderTexture(window.Renderer, _textures[side], null, &whole);
        }
    }

    public void Dispose()
    {
        SDL_DestroyTexture(_textures[0]);
        SDL_DestroyTexture(_textures[1]);
    }
}
