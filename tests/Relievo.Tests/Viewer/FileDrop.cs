using System.Runtime.InteropServices;
using System.Text;

namespace Relievo.Tests;

/// <summary>Drops a file on an X window as a file manager does, by the XDND protocol. An event is 24 longs.</summary>
internal static partial class FileDrop
{
    private const string Xlib = "libX11.so.6";
    private const int SelectionRequest = 30, SelectionNotify = 31, ClientMessage = 33;

    public static void On(string displayName, long window, string path)
    {
        nint display = XOpenDisplay(displayName);
        long source = XCreateSimpleWindow(display, XDefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
        long Atom(string name) => XInternAtom(display, name, 0);
        void Send(params long[] fields) => XSendEvent(display, window, 0, 0, [.. fields, .. new long[24 - fields.Length]]);
        void Say(string message, params long[] data) =>
            Send([ClientMessage, 0, 0, 0, window, Atom(message), 32, source, .. data]);

        XSetSelectionOwner(display, Atom("XdndSelection"), source, 0);
        Say("XdndEnter", 5 << 24, Atom("text/uri-list"));
        Say("XdndPosition", 0, 100 << 16 | 100, 0, Atom("XdndActionCopy"));
        Say("XdndDrop");
        var request = new long[24];
        VirtualDesktop.Await("the window to ask for the file", () => XCheckTypedEvent(display, SelectionRequest, request) != 0);

        byte[] uri = Encoding.ASCII.GetBytes($"file://{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}\r\n");
        (long selection, long type, long property) = (request[6], request[7], request[8]);
        XChangeProperty(display, window, property, type, 8, 0, uri, uri.Length);
        Send(SelectionNotify, 0, 0, 0, window, selection, type, property);
        VirtualDesktop.Await("the drop to end", () => XCheckTypedEvent(display, ClientMessage, request) != 0
            && request[5] == Atom("XdndFinished"));
        XCloseDisplay(display);
    }

    [LibraryImport(Xlib, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint XOpenDisplay(string name);

    [LibraryImport(Xlib)]
    private static partial void XCloseDisplay(nint display);

    [LibraryImport(Xlib)]
    private static partial long XDefaultRootWindow(nint display);

    [LibraryImport(Xlib)]
    private static partial long XCreateSimpleWindow(
        nint display, long parent, int x, int y, int width, int height, int border, long borderColor, long background);

    [LibraryImport(Xlib, StringMarshalling = StringMarshalling.Utf8)]
    private static partial long XInternAtom(nint display, string name, int onlyIfExists);

    [LibraryImport(Xlib)]
    private static partial void XSetSelectionOwner(nint display, long selection, long owner, long time);

    [LibraryImport(Xlib)]
    private static partial void XSendEvent(nint display, long window, int propagate, long mask, long[] sent);

    [LibraryImport(Xlib)]
    private static partial int XCheckTypedEvent(nint display, int type, [Out] long[] received);

    [LibraryImport(Xlib)]
    private static partial void XChangeProperty(
        nint display, long window, long property, long type, int format, int mode, byte[] data, int count);
}
