namespace Relievo.Assets;

/// <summary>One map that a keyword stands for.</summary>
/// <param name="Role">What the map is for.</param>
/// <param name="Channel">Where it is packed; null when it has the image to itself.</param>
/// <param name="Inverted">Whether one minus the value is stored.</param>
/// <param name="Rank">Of two files for one role, the higher wins.</param>
/// <param name="Guessed">Whether the keyword has other uses too, so that the pixels must confirm it.</param>
internal sealed record MapMeaning(
    MapRole Role, int? Channel = null, bool Inverted = false, int Rank = MapRank.Primary, bool Guessed = false);

/// <summary>How far a keyword is trusted against another for the same role.</summary>
internal static class MapRank
{
    /// <summary>A map that has a file to itself and a name that leaves no doubt.</summary>
    public const int Primary = 3;

    /// <summary>A map that is packed with others, is stored inverted, or has a vague name.</summary>
    public const int Secondary = 2;

    /// <summary>A bump map, which is the height only if there is nothing better.</summary>
    public const int Bump = 1;

    /// <summary>A map that only the pixels can confirm.</summary>
    public const int Guess = 0;
}

/// <summary>The keywords by which texture libraries, tools and engines name their maps: lower case, with no separators.</summary>
internal static class MapVocabulary
{
    private const string Heights = "height heights heightmap heightfield displacement displace disp displ dsp hgt ht parallax";
    private const string Colors = "color colour basecolor basecolour albedo alb diffuse diff dif col bc colormap diffusemap";
    private const string Normals = "normal normals nor norm nrm nrml nml nm nmap tangentnormal";
    private const string Roughnesses = "roughness rough rgh roughnessmap";
    private const string Glosses = "gloss glossiness smoothness";
    private const string Metals = "metalness metallic metal";

    private static readonly Dictionary<string, MapMeaning[]> Table = [];

    private static readonly HashSet<string> EverydayWords =
    [
        "metal", "metallic", "rough", "gloss", "base", "alpha", "met", "nor", "col", "arm", "ord", "mods", "mask", "masks",
        "parallax", "elevation", "emit", "fuzz", "cavity", "reflection", "transmission", "spec",
    ];

    static MapVocabulary()
    {
        AddSingleMaps();
        AddChannelPackedMaps();
        AddMapsWithPackedAlpha();

        // These give no map, but are known so that their files do not pass for another material. LabPBR's "s" is found by LabPbr.
        Add("s specular spec specularlevel refl reflection cavity curvature translucency transmission fuzz sss mask masks "
            + "id idmask bentnormal normalbump normalobject");
    }

    public static bool IsKeyword(string word) => Table.ContainsKey(word);

    public static IReadOnlyList<MapMeaning> Meanings(string keyword) => Table.GetValueOrDefault(keyword) ?? [];

    /// <summary>Whether a keyword names a map even in the middle of a name.</summary>
    public static bool IsUnmistakable(string keyword) =>
        (keyword.Length > 2 || keyword is "ao" or "nh") && !IsEverydayWord(keyword);

    /// <summary>Whether a keyword is as likely to describe the material: "old_metal_door", "robot_arm_left".</summary>
    public static bool IsEverydayWord(string keyword) => EverydayWords.Contains(keyword);

    /// <summary>Whether a keyword says that maps are packed in the channels, but not which.</summary>
    public static bool IsGenericMask(string keyword) => keyword is "mask" or "masks";

    private static void AddSingleMaps()
    {
        Add(Heights + " h depth depthmap elevation", new MapMeaning(MapRole.Height));
        Add("bump bumpmap", new MapMeaning(MapRole.Height, Rank: MapRank.Bump));
        Add("p", new MapMeaning(MapRole.Height, Rank: MapRank.Guess, Guessed: true));
        Add(Colors, new MapMeaning(MapRole.Color));
        Add("b d c base", new MapMeaning(MapRole.Color, Rank: MapRank.Secondary));
        Add(Normals + " n normalmap ddn", new MapMeaning(MapRole.Normal));
        Add(Pairs(Normals + " n", "gl ogl opengl dx directx inverty yinverted flipy"), new MapMeaning(MapRole.Normal));
        Add(Pairs("opengl directx", "normal"), new MapMeaning(MapRole.Normal));
        Add(Roughnesses + " r", new MapMeaning(MapRole.Roughness));
        Add(Glosses, new MapMeaning(MapRole.Roughness, Inverted: true, Rank: MapRank.Secondary));
        Add(Metals + " metallness metalic mtl met m", new MapMeaning(MapRole.Metalness));
        Add("ao ambientocclusion occlusion occ mixedao", new MapMeaning(MapRole.Occlusion));
        Add("opacity alpha", new MapMeaning(MapRole.Opacity));
        Add("emission emissive emit e emissioncolor", new MapMeaning(MapRole.Emission));
    }

    private static void AddChannelPackedMaps()
    {
        Add("arm orm aorm occlusionroughnessmetallic occlusionroughnessmetalness", Channels("orm"));
        Add("ormh ormd armh armd", Channels("ormh"));
        Add("rma rmo rmao", Channels("rmo"));
        Add("rmah rmaoh", Channels("rmoh"));
        Add("mra mro mrao", Channels("mro"));
        Add("mrah mraoh", Channels("mroh"));
        Add("ord ordp orh arh", Channels("orh"));
        Add("rmh", Channels("rmh"));
        Add("mrh", Channels("mrh"));
        Add("dpr", Channels("hr"));
        Add("mohs mahs", Channels("mohs"));
        Add("metallicroughness metalroughness metalrough", Channels("-rm"));
        Add(Pairs(Metals, Glosses), Channels("m--s"));
        Add(Pairs("specular spec", Glosses), Channels("---s"));

        // Unity keeps height in blue on terrain and layered materials, and a detail mask there on others.
        var blueHeight = new MapMeaning(MapRole.Height, Channel: 2, Rank: MapRank.Guess, Guessed: true);
        Add("maskmap mods", [.. Channels("mo-s"), blueHeight]);
    }

    private static void AddMapsWithPackedAlpha()
    {
        var color = new MapMeaning(MapRole.Color, Rank: MapRank.Secondary);
        var normal = new MapMeaning(MapRole.Normal, Rank: MapRank.Secondary);
        foreach ((string keywords, MapMeaning rgb) in new[] { (Colors, color), (Normals, normal) })
        {
            Add(Pairs(keywords, Heights + " depth"), [rgb, .. Channels("---h")]);
            Add(Pairs(keywords, "spec specular"), rgb);
            Add(Pairs(keywords, Roughnesses), [rgb, .. Channels("---r")]);
            Add(Pairs(keywords, Glosses), [rgb, .. Channels("---s")]);
        }

        var opacity = new MapMeaning(MapRole.Opacity, MapSource.Alpha, Rank: MapRank.Secondary);
        Add(Pairs(Colors, "opacity alpha transparency"), color, opacity);
        Add(Pairs(Pairs(Normals, "gl dx"), Heights), Table["normalheight"]);
        Add("nh", Table["normalheight"]);
        Add("ddna", Table["normalgloss"]);

        // "height_normal" may hold normals that were made from a height, so it promises no height.
        Add(Pairs("height", Normals), normal);
    }

    private static void Add(string keywords, params MapMeaning[] maps)
    {
        foreach (string keyword in keywords.Split(' '))
        {
            Table[keyword] = maps;
        }
    }

    /// <summary>Every word of the first list joined to every word of the second: "a b" and "x y" give "ax ay bx by".</summary>
    private static string Pairs(string firsts, string seconds) =>
        string.Join(' ', firsts.Split(' ').SelectMany(first => seconds.Split(' ').Select(second => first + second)));

    /// <param name="letters">
    /// One for each of red, green, blue and alpha: occlusion, roughness, smoothness, metalness, height, or "-" for nothing.
    /// </param>
    private static MapMeaning[] Channels(string letters)
    {
        List<MapMeaning> maps = [];
        foreach ((int channel, char letter) in letters.Index())
        {
            MapRole? role = letter switch
            {
                'o' => MapRole.Occlusion,
                'r' or 's' => MapRole.Roughness,
                'm' => MapRole.Metalness,
                'h' => MapRole.Height,
                _ => null,
            };
            if (role is not null)
            {
                maps.Add(new MapMeaning(role.Value, channel, Inverted: letter == 's', MapRank.Secondary));
            }
        }

        return [.. maps];
    }
}
