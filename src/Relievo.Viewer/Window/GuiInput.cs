using System.Runtime.InteropServices;
using ImGuiNET;
using SDL;
using static SDL.SDL_EventType;
using static SDL.SDL_Keycode;

namespace Relievo.Viewer;

/// <summary>
/// Hands SDL's events to Dear ImGui, from which the whole viewer reads its input. A frame gets at most one press or release,
/// so that however slow frames are, none is missed and each is seen with the modifiers that were down at the time.
/// </summary>
internal sealed unsafe class GuiInput
{
    // A widget shows the effect of an event a frame or two after it.
    private const int FramesToSettle = 3;

    private readonly Queue<(Action<ImGuiIOPtr> Send, bool EndsFrame)> _waiting = [];
    private int _framesOwed = FramesToSettle;

    public bool NeedsFrame => _framesOwed > 0 || _waiting.Count > 0;

    /// <param name="happened">The event.</param>
    /// <param name="density">Pixels to one of the window's units.</param>
    /// <param name="takesText">Whether the system's text input was on, so that a key's letter arrives as an event too.</param>
    public void Enqueue(SDL_Event happened, float density, bool takesText)
    {
        switch (happened.Type)
        {
            case SDL_EVENT_MOUSE_MOTION:
                _waiting.Enqueue((io => io.AddMousePosEvent(happened.motion.x * density, happened.motion.y * density), false));
                break;
            case SDL_EVENT_MOUSE_BUTTON_DOWN or SDL_EVENT_MOUSE_BUTTON_UP when happened.button.button is >= 1 and <= 3:
                // SDL counts left, middle, right from 1; ImGui counts left, right, middle from 0.
                int button = happened.button.button switch { 1 => 0, 3 => 1, _ => 2 };
                _waiting.Enqueue((io => io.AddMouseButtonEvent(button, happened.button.down), true));
                break;
            case SDL_EVENT_MOUSE_WHEEL:
                _waiting.Enqueue((io => io.AddMouseWheelEvent(0, happened.wheel.y), false));
                break;
            case SDL_EVENT_TEXT_INPUT:
                string? text = Marshal.PtrToStringUTF8((nint)happened.text.text);
                _waiting.Enqueue((io => io.AddInputCharactersUTF8(text), false));
                break;
            case SDL_EVENT_KEY_DOWN or SDL_EVENT_KEY_UP when !happened.key.repeat:
                _waiting.Enqueue((io => SendKey(io, happened.key), true));
                if (!takesText && LetterOf(happened.key) is uint letter)
                {
                    _waiting.Enqueue((io => io.AddInputCharacter(letter), false));
                }

                break;
            case SDL_EVENT_WINDOW_FOCUS_GAINED or SDL_EVENT_WINDOW_FOCUS_LOST:
                _waiting.Enqueue((io => io.AddFocusEvent(happened.Type == SDL_EVENT_WINDOW_FOCUS_GAINED), true));
                break;
        }
    }

    /// <summary>Hands over the events of the frame that is about to begin.</summary>
    public void SendFrame()
    {
        ImGuiIOPtr io = ImGui.GetIO();
        io.ConfigInputTrickleEventQueue = false;
        _framesOwed = _waiting.Count > 0 ? FramesToSettle : Math.Max(_framesOwed - 1, 0);
        while (_waiting.TryDequeue(out (Action<ImGuiIOPtr> Send, bool EndsFrame) next))
        {
            next.Send(io);
            if (next.EndsFrame)
            {
                break;
            }
        }
    }

    // Text input starts a few frames after a click in a field. When frames are slow, the first letters come before that.
    private static uint? LetterOf(SDL_KeyboardEvent key)
    {
        const SDL_Keymod Commands = SDL_Keymod.SDL_KMOD_CTRL | SDL_Keymod.SDL_KMOD_ALT | SDL_Keymod.SDL_KMOD_GUI;
        uint letter = (uint)SDL3.SDL_GetKeyFromScancode(key.scancode, key.mod, false);
        return key.down && (key.mod & Commands) == 0 && letter <= char.MaxValue && !char.IsControl((char)letter) ? letter : null;
    }

    private static void SendKey(ImGuiIOPtr io, SDL_KeyboardEvent key)
    {
        io.AddKeyEvent(ImGuiKey.ImGuiMod_Ctrl, (key.mod & SDL_Keymod.SDL_KMOD_CTRL) != 0);
        io.AddKeyEvent(ImGuiKey.ImGuiMod_Shift, (key.mod & SDL_Keymod.SDL_KMOD_SHIFT) != 0);
        io.AddKeyEvent(ImGuiKey.ImGuiMod_Alt, (key.mod & SDL_Keymod.SDL_KMOD_ALT) != 0);
        io.AddKeyEvent(ImGuiKey.ImGuiMod_Super, (key.mod & SDL_Keymod.SDL_KMOD_GUI) != 0);
        ImGuiKey known = key.key switch
        {
            >= SDLK_A and <= SDLK_Z => ImGuiKey.A + (int)(key.key - SDLK_A),
            >= SDLK_0 and <= SDLK_9 => ImGuiKey._0 + (int)(key.key - SDLK_0),
            >= SDLK_F1 and <= SDLK_F12 => ImGuiKey.F1 + (int)(key.key - SDLK_F1),
            SDLK_SPACE => ImGuiKey.Space,
            SDLK_TAB => ImGuiKey.Tab,
            SDLK_ESCAPE => ImGuiKey.Escape,
            SDLK_RETURN or SDLK_KP_ENTER => ImGuiKey.Enter,
            SDLK_BACKSPACE => ImGuiKey.Backspace,
            SDLK_DELETE => ImGuiKey.Delete,
            SDLK_HOME => ImGuiKey.Home,
            SDLK_END => ImGuiKey.End,
            SDLK_LEFT => ImGuiKey.LeftArrow,
            SDLK_RIGHT => ImGuiKey.RightArrow,
            _ => ImGuiKey.None,
        };
        if (known != ImGuiKey.None)
        {
            io.AddKeyEvent(known, key.down);
        }
    }
}
