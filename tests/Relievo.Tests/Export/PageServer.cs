using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Tests;

/// <summary>
/// Serves a page of tests/engines to headless Chromium on loopback, and takes the files that it sends back. The benchmarks
/// compile this file too, so it knows nothing of the test framework.
/// </summary>
/// <param name="browser">Chromium's program.</param>
/// <param name="engines">The path of tests/engines.</param>
/// <param name="folder">Served at the root, and takes the results.</param>
internal sealed class PageServer(string browser, string engines, string folder)
{
    private const string LastFile = "complaints.txt";

    // WebGL and WebGPU on SwiftShader. A WebGPU canvas loses its device unless the compositor is on Vulkan too.
    private static readonly string[] Software =
    [
        "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-watchdog",
        "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--enable-features=Vulkan", "--use-vulkan=swiftshader",
    ];

    /// <summary>The installed package that stands for three.js.</summary>
    public string Three { get; init; } = "three";

    /// <summary>Whether <c>/clock</c> counts the processor time of the browser's drawing, in place of wall time.</summary>
    public bool CountsProcessorTime { get; init; }

    private string[] Timed => CountsProcessorTime ? ["--in-process-gpu"] : [];

    /// <summary>Runs a module on the cases, and returns every error and warning of the page's console.</summary>
    public string Run(string page, IEnumerable<JsonObject> cases)
    {
        File.Delete(Path.Combine(folder, LastFile));
        File.WriteAllText(Path.Combine(folder, "cases.json"), new JsonArray([.. cases]).ToJsonString());
        DirectoryInfo profile = Directory.CreateTempSubdirectory("relievo-");
        using var server = new HttpListener();
        server.Prefixes.Add($"http://127.0.0.1:{FreePort()}/");
        server.Start();

        string address = $"{server.Prefixes.Single()}engines/page.html?{page}";
        using Process chromium = Chromium.Start(browser, profile.FullName, [.. Software, .. Timed, address]);
        Task<string> log = chromium.StandardError.ReadToEndAsync();
        try
        {
            while (!File.Exists(Path.Combine(folder, LastFile)))
            {
                Task<HttpListenerContext> request = server.GetContextAsync();
                if (Task.WaitAny([request, log], TimeSpan.FromMinutes(10)) != 0)
                {
                    return log.IsCompleted ? $"Chromium ended early: {log.Result}" : $"The {page} page did not finish.";
                }

                Answer(request.Result, chromium);
            }
        }
        finally
        {
            End(chromium, profile);
        }

        return File.ReadAllText(Path.Combine(folder, LastFile));
    }

    private static void End(Process chromium, DirectoryInfo profile)
    {
        chromium.Kill(entireProcessTree: true);
        chromium.WaitForExit();
        try
        {
            profile.Delete(recursive: true);
        }
        catch (IOException)
        {
            // A helper process that is still ending may write one more file.
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private string FileOf(string url)
    {
        int modules = url.IndexOf("/node_modules/", StringComparison.Ordinal);
        if (modules >= 0)
        {
            return engines + url[modules..];
        }

        return url.StartsWith("/engines/", StringComparison.Ordinal) ? Path.GetDirectoryName(engines) + url : folder + url;
    }

    private void Answer(HttpListenerContext context, Process chromium)
    {
        using HttpListenerResponse response = context.Response;

        // Over a connection that is kept alive, the listener now and then answers with an empty body.
        response.KeepAlive = false;
        string url = context.Request.Url!.AbsolutePath.Replace("/node_modules/three/", $"/node_modules/{Three}/",
            StringComparison.Ordinal);
        string path = FileOf(url);
        if (context.Request.HttpMethod == "PUT")
        {
            using FileStream file = File.Create(Path.Combine(folder, Path.GetFileName(url)));
            context.Request.InputStream.CopyTo(file);
        }
        else if (url == "/clock")
        {
            chromium.Refresh();
            TimeSpan now = CountsProcessorTime ? chromium.TotalProcessorTime : Stopwatch.GetElapsedTime(0);
            response.OutputStream.Write(JsonSerializer.SerializeToUtf8Bytes(now.TotalMilliseconds));
        }
        else if (File.Exists(path))
        {
            response.ContentType = Path.GetExtension(path) switch
            {
                ".html" => "text/html",
                ".js" => "text/javascript",
                ".wasm" => "application/wasm",
                _ => "application/octet-stream",
            };
            byte[] content = File.ReadAllBytes(path);
            response.ContentLength64 = content.Length;
            response.OutputStream.Write(content);
        }
        else
        {
            response.StatusCode = 404;
        }
    }
}
