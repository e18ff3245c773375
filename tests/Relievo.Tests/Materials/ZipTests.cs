using Relievo.Assets;

namespace Relievo.Tests;

public sealed class ZipTests : IDisposable
{
    private static readonly byte[] Height = KnownRelief.Height(8);
    private static readonly byte[] Download = Containers.Zip(("wall/a_height.png", Height), ("wall/a_color.png", Height));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ZipsInsideZipsLoadUpToTheLimit()
    {
        byte[] Nested(int depth) =>
            depth == 1 ? Download : Containers.Zip(("preview.png", Height), ("inner.zip", Nested(depth - 1)));
        Assert.Equal(8, Load(Nested(Limits.ZipNesting)).Height.Width);
        Assert.Contains("nests more than", Assert.Throws<InputException>(() => Load(Nested(Limits.ZipNesting + 1))).Message);
    }

    [Fact]
    public void ZipInAFolderIsOpenedUnlessItHasBeenUnpackedThere()
    {
        string HeightFile() => MaterialFiles.Read(_folder.Root)[MapRole.Height]!.File.Name;
        _folder.With(("a.zip", Download), ("preview.png", Height));
        Assert.Equal("a.zip/wall/a_height.png", HeightFile());
        _folder.With(("a_height.png", Height));
        Assert.Equal("a_height.png", HeightFile());
    }

    [Fact]
    public void EntryWhoseNameLeadsOutsideIsNeverWrittenThere()
    {
        byte[] zip = Containers.Zip(("../a_height.png", Height), (_folder["a_color.png"], Height), ("..\\a_rough.png", Height));
        Assert.Equal(8, MaterialFiles.Load(Path.Combine(_folder.With(("inside/a.zip", zip)), "inside/a.zip")).Height.Width);
        Assert.Single(Directory.GetFiles(_folder.Root, "*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData(0xF0000000, "past the limit")]
    [InlineData(0x70000000, "cannot unpack")]
    [InlineData(20u, "cannot unpack")]
    public void EntryThatMisstatesItsLengthIsRefusedWithoutAllocatingIt(uint length, string cause)
    {
        // The length lies 24 bytes into the entry's record in the central directory.
        byte[] zip = Containers.Zip(("a_height.png", Height));
        BitConverter.GetBytes(length).CopyTo(zip, zip.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24);

        using var folder = new MaterialFolder(Path.Combine(_folder.With(("a.zip", zip)), "a.zip"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<InputException>(() => folder.Images[0].Header).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void DamagedZipIsRefusedOrGivesTheRightHeights()
    {
        ushort[] truth = Load(Download).Height.Samples.ToArray();
        int refused = Damage.Truncations(Download).Concat(Damage.Mutations(Download, 1000))
            .Count(zip => !Damage.IsUsedOrRefused("a.zip", () => Assert.Equal(truth, Load(zip).Height.Samples.ToArray())));
        Assert.InRange(refused, 500, int.MaxValue);
    }

    [Fact]
    public void LinksThatLoopDoNotHideTheMaterial()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        _folder.With(("maps/a_height.png", Height));
        Directory.CreateSymbolicLink(_folder["back"], _folder.Root);
        Directory.CreateSymbolicLink(_folder["maps/up"], "..");
        File.CreateSymbolicLink(_folder["a_color"], "a_color");
        Assert.Equal("maps/a_height.png", Assert.Single(MaterialFiles.Read(_folder.Root).Maps).File.Name);
    }

    private Material Load(byte[] zip) => MaterialFiles.Load(Path.Combine(_folder.With(("a.zip", zip)), "a.zip"));
}
