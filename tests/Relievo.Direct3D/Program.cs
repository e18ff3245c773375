using System.Text.Json;
using Relievo.Direct3D;
using SharpGen.Runtime;

// The device is made only for a draw, so compiling needs no display.
var device = new Lazy<Device>();
while (Console.ReadLine() is string line)
{
    Reply reply;
    try
    {
        Request request = JsonSerializer.Deserialize<Request>(line)!;
        CompiledShader[] shaders = [.. request.Shaders.Select(Fxc.Compile)];
        byte[] pixels = request.Draw is null ? [] : device.Value.Draw(request.Draw, shaders[0], shaders[1]);
        reply = new("", [.. shaders.Select(shader => shader.Layout)], pixels);
    }
    catch (Exception refusal) when (refusal is InvalidDataException or SharpGenException)
    {
        reply = new(refusal.Message, [], []);
    }

    Console.WriteLine(Reply.Mark + JsonSerializer.Serialize(reply));
}
