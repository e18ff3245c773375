using Relievo.Assets;

namespace Relievo.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void FullDiskKeepsTheOldFileAndLeavesNoOther()
    {
        const int NoSpace = 28;
        File.WriteAllText(_folder["out.png"], "old");
        InputException error = Assert.Throws<InputException>(() => AtomicFile.Write(_folder["out.png"], stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device", NoSpace);
        }));

        Assert.Matches("out.png.*disk is full", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void OutputAppearsOnlyWhenWholeAndInAFolderMadeForIt()
    {
        AtomicFile.Write(_folder["new/out.bin"], stream =>
        {
            stream.Write([1, 2, 3]);
            stream.Flush();
            Assert.False(File.Exists(_folder["new/out.bin"]));
        });
        Assert.Equal([1, 2, 3], File.ReadAllBytes(Assert.Single(Directory.GetFiles(_folder["new"]))));
    }

    [Theory]
    [InlineData(2, "out.png")]
    [InlineData(int.MaxValue, "new2-out.png")]
    public void AFileInUseIsTriedAgainAndTheResultIsNeverLost(int refusals, string resultName)
    {
        _folder.With(("out.png", [1]), ("new-out.png", [2]), ("finished", [3]));
        void Replace(string from, string to) =>
            File.Move(refusals-- > 0 ? throw new UnauthorizedAccessException() : from, to, overwrite: true);
        Exception? error = Record.Exception(() => Replacement.Move(_folder["finished"], _folder["out.png"], "out.png", Replace));

        Assert.Equal([3], File.ReadAllBytes(_folder[resultName]));
        Assert.Equal([2], File.ReadAllBytes(_folder["new-out.png"]));
        Assert.Matches(refusals > 0 ? "'out.png': it is in use.*'new2-out.png'" : "^$", error?.Message ?? "");
    }

    [Theory]
    [InlineData("folder", "it is a folder")]
    [InlineData("file/out.png", "its folder cannot be made")]
    public void UnwritableOutputIsRefusedWithItsCause(string name, string cause)
    {
        Directory.CreateDirectory(_folder["folder"]);
        File.WriteAllText(_folder["file"], "");
        Assert.Contains(
            $"{name}': {cause}", Assert.Throws<InputException>(() => AtomicFile.CheckWritable(_folder[name])).Message);
    }

    [Fact]
    public void InputIsKnownUnderAnotherPathOrThroughALink()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        string[] inputs = [_folder["maps/height.png"]];
        AtomicFile.WriteAllText(inputs[0], "input");
        Directory.CreateSymbolicLink(_folder["link"], _folder["maps"]);
        File.CreateSymbolicLink(_folder["alias.png"], inputs[0]);

        Assert.All(["maps/../maps/height.png", "link/height.png", "alias.png"], name =>
            Assert.Throws<InputException>(() => AtomicFile.RefuseToOverwrite(_folder[name], inputs)));
        AtomicFile.RefuseToOverwrite(_folder["maps/picture.png"], inputs);
    }
}
