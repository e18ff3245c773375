using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>A page in headless Chromium, worked as a user would through the DevTools protocol.</summary>
internal sealed class Browser : IDisposable
{
    private readonly string _profile = Directory.CreateTempSubdirectory("relievo-").FullName;
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(5));
    private readonly ClientWebSocket _socket = new();
    private readonly Process _process;
    private string? _session;
    private int _calls;

    public Browser() => _process = Tool.StartChromium(
        _profile, "--disable-gpu", "--remote-debugging-port=0", "--window-size=1100,1100", "about:blank");

    /// <summary>Everything that the page has reported: its requests, errors and messages.</summary>
    public List<JsonNode> Events { get; } = [];

    public async Task Open(string path)
    {
        string? line;
        do
        {
            line = await _process.StandardError.ReadLineAsync(_patience.Token);
            Assert.True(line is not null, "Chromium ended before it was ready.");
        }
        while (!line.StartsWith("DevTools listening on ", StringComparison.Ordinal));

        _ = _process.StandardError.ReadToEndAsync();
        _socket.Options.Proxy = null;
        await _socket.ConnectAsync(new Uri(line.Split(' ')[^1]), _patience.Token);
        JsonNode target = await Call("Target.createTarget", new { url = "about:blank" });
        _session =
            (string?)(await Call("Target.attachToTarget", new { targetId = target["targetId"], flatten = true }))["sessionId"];
        foreach (string domain in (string[])["Page", "Runtime", "Network", "Log"])
        {
            await Call($"{domain}.enable", new { });
        }

        Events.Clear();
        await Call("Page.navigate", new { url = new UriBuilder("file", "") { Path = path }.Uri.AbsoluteUri });
        while (!Events.Exists(each => (string?)each["method"] == "Page.loadEventFired"))
        {
            await Receive();
        }
    }

    public async Task<T> Evaluate<T>(string expression)
    {
        JsonNode reply = await Call("Runtime.evaluate", new { expression, returnByValue = true, awaitPromise = true });
        Assert.True(reply["exceptionDetails"] is null, reply.ToString());
        return reply["result"]!["value"].Deserialize<T>()!;
    }

    /// <summary>Presses the mouse on an element, at a share of its width, and lets go at another.</summary>
    public async Task Drag(string element, double from, double to)
    {
        double[] box = await Box(element);
        foreach ((string type, double share) in new[] { ("mousePressed", from), ("mouseMoved", to), ("mouseReleased", to) })
        {
            (double x, double y) = (box[0] + share * box[2], box[1] + box[3] / 2);
            await Call("Input.dispatchMouseEvent", new { type, x, y, button = "left", buttons = 1, clickCount = 1 });
        }
    }

    public Task Click(string label) =>
        Drag($"[...document.querySelectorAll('button')].find(button => button.textContent === '{label}')", 0.5, 0.5);

    /// <summary>What an element looks like on the screen.</summary>
    public async Task<PixelImage<byte>> Look(string element)
    {
        await Evaluate<bool>("Promise.all([...document.images].map(image => image.decode())).then(() => true)");
        double[] box = await Box(element);
        var clip = new { x = box[0], y = box[1] + box[4], width = box[2], height = box[3], scale = 1 };
        JsonNode shot = await Call("Page.captureScreenshot", new { clip });
        return ImageFiles.LoadColor(Convert.FromBase64String((string)shot["data"]!), "screenshot");
    }

    public void Dispose()
    {
        _socket.Dispose();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        _patience.Dispose();
        try
        {
            Directory.Delete(_profile, recursive: true);
        }
        catch (IOException)
        {
            // A helper process that is still ending may write one more file.
        }
    }

    private Task<double[]> Box(string element) => Evaluate<double[]>($$"""
        (element => {
          element.scrollIntoView({ block: 'nearest' });
          const box = element.getBoundingClientRect();
          return [box.x, box.y, box.width, box.height, scrollY];
        })({{element}})
        """);

    private async Task<JsonNode> Call(string method, object arguments)
    {
        int id = ++_calls;
        string request = _session is null
            ? JsonSerializer.Serialize(new { id, method, @params = arguments })
            : JsonSerializer.Serialize(new { id, method, @params = arguments, sessionId = _session });
        await _socket.SendAsync(Encoding.UTF8.GetBytes(request), WebSocketMessageType.Text, endOfMessage: true, _patience.Token);
        while (true)
        {
            if (await Receive() is var reply && (int?)reply["id"] == id)
            {
                return reply["result"] ?? throw new InvalidOperationException($"{method}: {reply["error"]}");
            }
        }
    }

    private async Task<JsonNode> Receive()
    {
        await using Stream message = WebSocketStream.CreateReadableMessageStream(_socket);
        JsonNode reply = (await JsonNode.ParseAsync(message, cancellationToken: _patience.Token))!;
        Events.AddRange(reply["method"] is null ? [] : [reply]);
        return reply;
    }
}
