using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Relievo.Tests;

/// <summary>Runs one of the pages of tests/engines in headless Chromium, against a folder that is served on loopback.</summary>
internal static class EnginePage
{
    private const string LastFile = "complaints.txt";

    /// <summary>The folder of the pinned npm packages. Skips the test without them, except in CI.</summary>
    public static string Engines
    {
        get
        {
            string folder = Path.Combine(Repository.Root, "tests", "engines");
            Repository.Require(Directory.Exists(Path.Combine(folder, "node_modules")),
                "The engines are not installed. Run 'npm ci --ignore-scripts' in tests/engines.");
            return folder;
        }
    }

    /// <summary>Skips the test unless there is all that <see cref="Run"/> needs, before it spends time on exports.</summary>
    public static void Require() => _ = (Engines, Tool.Require("chromium"));

    /// <summary>
    /// The page's results arrive as files in <paramref name="folder"/>. Any error or warning of its console fails the test.
    /// </summary>
    public static void Run(string page, string folder, IEnumerable<JsonObject> cases)
    {
        File.WriteAllText(Path.Combine(folder, "cases.json"), new JsonArray([.. cases]).ToJsonString());
        DirectoryInfo profile = Directory.CreateTempSubdirectory("relievo-");
        using var server = new HttpListener();
        server.Prefixes.Add($"http://127.0.0.1:{FreePort()}/");
        server.Start();

        using Process chromium = Tool.StartChromium(profile.FullName,
        [
            "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--enable-unsafe-webgpu", "--disable-gpu-watchdog",

            // Without Vulkan, a WebGPU canvas stays blank.
            .. page == "wgsl" ? ["--enable-features=Vulkan", "--use-vulkan=swiftshader"] : Array.Empty<string>(),
            $"{server.Prefixes.Single()}engines/page.html?{page}",
        ]);
        Task<string> log = chromium.StandardError.ReadToEndAsync();
        try
        {
            while (!File.Exists(Path.Combine(folder, LastFile)))
            {
                Task<HttpListenerContext> request = server.GetContextAsync();
                if (Task.WaitAny([request, log], TimeSpan.FromMinutes(3)) != 0)
                {
                    Assert.Fail(log.IsCompleted ? $"Chromium ended early: {log.Result}" : $"The {page} page did not finish.");
                }

                Answer(request.Result, folder);
            }
        }
        finally
        {
            End(chromium, profile);
        }

        string complaints = File.ReadAllText(Path.Combine(folder, LastFile));
        Assert.True(complaints.Length == 0, complaints);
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

    private static void Answer(HttpListenerContext context, string folder)
    {
        using HttpListenerResponse response = context.Response;

        // Over a connection that is kept alive, the listener now and then answers with an empty body.
        response.KeepAlive = false;
        string url = context.Request.Url!.AbsolutePath;
        int modules = url.IndexOf("/node_modules/", StringComparison.Ordinal);
        string path = modules >= 0 ? Engines + url[modules..]
            : url.StartsWith("/engines/", StringComparison.Ordinal) ? Path.GetDirectoryName(Engines) + url
            : folder + url;
        if (context.Request.HttpMethod == "PUT")
        {
            using FileStream file = File.Create(Path.Combine(folder, Path.GetFileName(url)));
            context.Request.InputStream.CopyTo(file);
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
