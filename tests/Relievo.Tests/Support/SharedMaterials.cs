namespace Relievo.Tests;

internal static class SharedMaterials
{
    public static IReadOnlyList<string> Names { get; } =
    [
        "Brick_wall_02", "mossy_cobblestone", "red_bricks_04", "aerial_rocks_02",
        "Wood_Gate_Fortified_003", "Grass004", "Rock023", "MetalPlates006",
    ];

    public static string Folder(string name) => Repository.SharedData(Path.Combine("materials", name));
}
