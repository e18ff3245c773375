namespace Relievo.Assets;

/// <summary>One map that a word in a file's name stands for.</summary>
/// <param name="Role">What the map is for.</param>
/// <param name="Channel">Where it is packed; null when it has the image to itself.</param>
/// <param name="Inverted">Whether one minus the value is stored.</param>
/// <param name="Rank">Of two files for one role, the higher wins.</param>
/// <param name="Guessed">Whether the word has other uses too, so that the pixels must confirm it.</param>
internal sealed record MapMeaning(
    MapRole Role, int? Channel = null, bool Inverted = false, int Rank = MapMeaning.Plain, bool Guessed = false)
{
    /// <summary>The rank of a map that has a file to itself and a name that leaves no doubt.</summary>
    public const int Plain = 3;
}

/// <summary>The words by which texture libraries, tools and engines name their maps, in lower case without separators.</summary>
internal static class MapVocabulary
{
    private const string Heights = "height heights heightmap heightfield displacement displace disp displ dsp hgt ht parallax";
    private const string Colors = "color colour basecolor basecolour albedo alb diffuse diff dif col bc colormap diffusemap";
    private const string Normals = "normal normals nor norm nrm nrml nml nm nmap tangentnormal";
    private const string Roughs = "roughness rough rgh roughnessmap";
    private const string Glosses = "gloss glossiness smoothness";
    private const string Metals = "metalness metallic metal";

    private static readonly Dictionary<string, MapMeaning[]> Meanings = Build();

    // As likely to describe the material as to name a map: "old_metal_door", "robot_arm_left".
    private static readonly HashSet<string> EverydayWords =
    [
        "metal", "metallic", "rough", "gloss", "base", "alpha", "met", "nor", "col", "arm", "ord", "mods", "mask", "masks",
        "parallax", "elevation", "emit", "fuzz", "cavity", "reflection", "transmission", "spec",
    ];

    public static bool Knows(string word) => Meanings.ContainsKey(word);

    public static IReadOnlyList<MapMeaning> Of(string word) => Meanings.GetValueOrDefault(word) ?? [];

    /// <summary>Whether a word names a map even in the middle of a name.</summary>
    public static bool IsUnmistakable(string word) => (word.Length > 2 || word is "ao" or "nh") && !IsEveryday(word);

    public static bool IsEveryday(string word) => EverydayWords.Contains(word);

    /// <summary>Whether a word says only that the channels hold something, as engines' "masks" do.</summary>
    public static bool IsOpenPacking(string word) => word is "mask" or "masks";

    private static Dictionary<string, MapMeaning[]> Build()
    {
        Dictionary<string, MapMeaning[]> meanings = [];
        Add(Heights + " h depth depthmap elevation", new MapMeaning(MapRole.Height));
        Add("bump bumpmap", new MapMeaning(MapRole.Height, Rank: 1));
        Add("p", new MapMeaning(MapRole.Height, Rank: 0, Guessed: true));
        Add(Colors, new MapMeaning(MapRole.Color));
        Add("b d c base", new MapMeaning(MapRole.Color, Rank: 2));
        Add(Normals + " n normalmap ddn", new MapMeaning(MapRole.Normal));
        Add(Join(Normals + " n", "gl ogl opengl dx directx inverty yinverted flipy") + " " + Join("opengl directx", "normal"),
            new MapMeaning(MapRole.Normal));
        Add(Roughs + " r", new MapMeaning(MapRole.Roughness));
        Add(Glosses, new MapMeaning(MapRole.Roughness, Inverted: true, Rank: 2));
        Add(Metals + " metallness metalic mtl met m", new MapMeaning(MapRole.Metalness));
        Add("ao ambientocclusion occlusion occ mixedao", new MapMeaning(MapRole.Occlusion));
        Add("opacity alpha", new MapMeaning(MapRole.Opacity));
        Add("emission emissive emit e emissioncolor", new MapMeaning(MapRole.Emission));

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
        Add(Join(Metals, Glosses), Channels("m--s"));
        Add(Join("specular spec", Glosses), Channels("---s"));

        // Unity keeps height in blue on terrain and layered materials, and a detail mask there on others.
        Add("maskmap mods", [.. Channels("mo-s"), new(MapRole.Height, 2, Rank: 0, Guessed: true)]);

        foreach ((string words, MapRole role) in new[] { (Colors, MapRole.Color), (Normals, MapRole.Normal) })
        {
            var whole = new MapMeaning(role, Rank: 2);
            Add(Join(words, Heights + " depth"), [whole, .. Channels("---h")]);
            Add(Join(words, "spec specular"), whole);
            Add(Join(words, Roughs), [whole, .. Channels("---r")]);
            Add(Join(words, Glosses), [whole, .. Channels("---s")]);
        }

        Add(Join(Colors, "opacity alpha transparency"), new(MapRole.Color, Rank: 2),
            new(MapRole.Opacity, MapSource.Alpha, Rank: 2));
        Add(Join(Join(Normals, "gl dx"), Heights), meanings["normalheight"]);

        // Normals made from a height, or packed with one.
        Add(Join("height", Normals), new MapMeaning(MapRole.Normal, Rank: 2));
        Add("nh", meanings["normalheight"]);
        Add("ddna", meanings["normalgloss"]);

        // Known, so that they are not mistaken for another material, but not used. LabPBR's "s" is read with its "n".
        Add("s specular spec specularlevel refl reflection cavity curvature translucency transmission fuzz sss mask masks "
            + "id idmask bentnormal normalbump normalobject");
        return meanings;

        // A letter for each of red, green, blue and alpha: occlusion, roughness, smoothness, metalness, height or nothing.
        static MapMeaning[] Channels(string letters) =>
        [
            .. letters.Index().Where(channel => channel.Item != '-').Select(channel => new MapMeaning(
                channel.Item switch
                {
                    'o' => MapRole.Occlusion,
                    'm' => MapRole.Metalness,
                    'h' => MapRole.Height,
                    _ => MapRole.Roughness,
                },
                channel.Index, Inverted: channel.Item == 's', Rank: 2)),
        ];

        static string Join(string firsts, string seconds) =>
            string.Join(' ', firsts.Split(' ').SelectMany(first => seconds.Split(' ').Select(second => first + second)));

        void Add(string words, params MapMeaning[] maps)
        {
            foreach (string word in words.Split(' '))
            {
                meanings[word] = maps;
            }
        }
    }
}
