using System.Text.RegularExpressions;
using Relievo.Assets;
using static Relievo.Tests.PaintedMaps;

namespace Relievo.Tests;

/// <summary>
/// Game and engine assets, whose names say too little or the wrong thing. <see cref="Paint"/> explains the lists.
/// </summary>
public sealed class EvidenceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("B1_COL_1K_METALNESS B1_NRM_1K_METALNESS B1_DISP_1K_METALNESS")]
    [InlineData("B1_COL_1K_SPECULAR B1_NRM_1K_SPECULAR B1_DISP16_1K_SPECULAR")]
    [InlineData("B1_COL_METALNESS B1_NRM_METALNESS B1_DISP_METALNESS")]
    [InlineData("wall_color_rgba wall_normal_bc5 wall_heightmap_r16")]
    [InlineData("wall_albedo_DXT1 wall_normal_DXT5nm wall_height_32f")]
    [InlineData("wall_albedo_final wall_normal_unity wall_height_fixed_again")]
    [InlineData("wall_d_v2 wall_n_v2 wall_h_v2")]
    [InlineData("wall_color_b wall_normal_b wall_height_b")]
    [InlineData("wall_base_wet wall_normal_wet wall_height_wet")]
    [InlineData("old_metal_door old_metal_door_normal old_metal_door_height")]
    [InlineData("Rusty_Metal_1K_Color Rusty_Metal_1K_Normal Rusty_Metal_1K_Height")]
    [InlineData("lion lion_ddn lion_bump")]
    [InlineData("stone stone_n stone_p")]
    [InlineData("rock_diffspec rock_normal rock_height")]
    public void WordsRoundTheMapsOwnHideNeitherItNorItsMaterial(string listing)
    {
        string[] names = [.. listing.Split(' ').Select(name => name + ".png")];
        string folder = _folder.Painted($"{names[0]}=rgb {names[1]}=xyz {names[2]}=h");
        string story = $"height={names[2]} color={names[0]} normal={names[1]}";

        Assert.Equal(story, Describe(MaterialFiles.Read(folder)));
        Assert.Equal(story, Describe(MaterialFiles.Read(folder, new() { Height = names[2] })));
    }

    [Theory]
    // Packed maps.
    [InlineData("R_Normal.png=xyz R_MaskMap.png=0rhg",
        "height=R_MaskMap.png:b normal=R_Normal.png roughness=R_MaskMap.png:1-a "
        + "metalness=R_MaskMap.png:r occlusion=R_MaskMap.png:g")]
    [InlineData("R_N.png=xyz R_H.png=h R_mask_map.png=0ro",
        "height=R_H.png normal=R_N.png metalness=R_mask_map.png:r occlusion=R_mask_map.png:g !no-alpha")]
    [InlineData("a_n.png=xyz a_RMAH.png=r0gh",
        "height=a_RMAH.png:a normal=a_n.png roughness=a_RMAH.png:r metalness=a_RMAH.png:g occlusion=a_RMAH.png:b")]
    [InlineData("a_n.png=xyz a_masks.png=ohg", "height=a_masks.png:g normal=a_n.png !guessed-map")]
    [InlineData("crate_color_height_rgba.png=rgbh", "height=crate_color_height_rgba.png:a color=crate_color_height_rgba.png")]
    [InlineData("a_AlbedoTransparency.png=rgb a_Height.png=h", "height=a_Height.png color=a_AlbedoTransparency.png")]
    [InlineData(
        "a_MetallicSmoothness.png=rrr a_Height.png=h", "height=a_Height.png metalness=a_MetallicSmoothness.png:r !no-alpha")]
    [InlineData("a_diffuse_and_height.png=rgbh", "height=a_diffuse_and_height.png:a color=a_diffuse_and_height.png")]
    [InlineData(
        "a_normal_dx_height.png=xYzh a.png=rgb", "height=a_normal_dx_height.png:a color=a.png normal=a_normal_dx_height.png")]
    [InlineData("a_height_normal.png=xyzh a.png=rgb", "height=a_height_normal.png:a color=a.png normal=a_height_normal.png")]
    [InlineData("a_COL_1K_SPECULAR.png=r00 a_COL_VAR1_1K_METALNESS.png=rgb a_DISP_1K_SPECULAR.png=h a_DISP_1K_METALNESS.png=h",
        "height=a_DISP_1K_METALNESS.png color=a_COL_VAR1_1K_METALNESS.png")]
    [InlineData("a_nh.png=xyz a_bump.png=h", "height=a_bump.png normal=a_nh.png")]
    [InlineData("a_ddna.png=xyzo a_displ.png=h", "height=a_displ.png normal=a_ddna.png roughness=a_ddna.png:1-a")]
    [InlineData("a_h.png=h a_roughness_inverted.png=r", "height=a_h.png roughness=a_roughness_inverted.png:1-r")]
    // Names that lie, or say nothing.
    [InlineData("a_bump.png=xyzh", "height=a_bump.png:a normal=a_bump.png")]
    [InlineData("a_bump.png=xyz a_disp.png=h", "height=a_disp.png normal=a_bump.png")]
    [InlineData("a_height.png=h a_normal.png=o", "height=a_height.png !not-a-normal")]
    [InlineData("a_height.png=h a_normal.png=1o0", "height=a_height.png normal=a_normal.png !not-a-normal !normal-mismatch")]
    [InlineData("a_height.png=h a_normal.png=xzy", "height=a_height.png normal=a_normal.png !not-a-normal !normal-mismatch")]
    [InlineData("a_height.png=111h", "height=a_height.png:a")]
    [InlineData("a_height.png=0h0", "height=a_height.png:g")]
    [InlineData("a_height.png=orh a_n.png=xyz", "height=a_height.png:b normal=a_n.png")]
    [InlineData("a_height.png=hor", "height=a_height.png:r !unconfirmed-height")]
    [InlineData("a_h.png=h a_local.png=xyz a_s.png=r", "height=a_h.png normal=a_local.png")]
    [InlineData("mur_couleur.png=rgb mur_normale.png=xyz mur_relief.png=h mur_brillance.png=o",
        "height=mur_relief.png color=mur_couleur.png normal=mur_normale.png !guessed-map")]
    [InlineData("red_color_tiles.png=h", "height=red_color_tiles.png")]
    [InlineData("terrain_r16.png=h", "height=terrain_r16.png")]
    // Of two heights, the one that fits.
    [InlineData("a_height.png=o a_disp.png=h a_n.png=xyz", "height=a_disp.png normal=a_n.png")]
    [InlineData("a_height.png=w a_disp.png=h a_n.png=xyz", "height=a_disp.png normal=a_n.png")]
    [InlineData("a_height.png=h a_depth.png=d a_n.png=xyz", "height=a_height.png normal=a_n.png !other-height")]
    [InlineData("a_height.png=o a_bump.png=h a_n.png=xyz", "height=a_bump.png normal=a_n.png !other-height")]
    [InlineData("a_height.png=5 a_bump.png=h", "height=a_bump.png !other-height")]
    [InlineData("a_height.png=o a_n.png=xyzh", "height=a_n.png:a normal=a_n.png !other-height")]
    [InlineData("a_height.png=h a_height_old.png=o", "height=a_height.png")]
    [InlineData("a_d.png=rgbh a_normal.png=xyzo", "height=a_d.png:a color=a_d.png normal=a_normal.png")]
    [InlineData("a.png=rgb a_n.png=xyzo a_s.png=r a_p.png=h", "height=a_p.png color=a.png normal=a_n.png")]
    [InlineData("a_color.png=rgbh", "height=a_color.png:a color=a_color.png !unconfirmed-height")]
    // Maps of another name.
    [InlineData("a_height.png=h b_color.png=rgb", "height=a_height.png color=b_color.png !borrowed-map")]
    [InlineData("a_height.png=h a.png=rgb b_color.png=rgb", "height=a_height.png color=a.png")]
    [InlineData("a_height.png=h b_normal.png=xyz color.png=rgb", "height=a_height.png color=color.png normal=b_normal.png")]
    public void PixelsConfirmCorrectOrCastDoubtOnNames(string listing, string story)
    {
        _folder.With(
            [.. Files(listing).Select(file => ("m/" + file.Name, file.Content)), ("m.zip", Containers.Zip(Files(listing)))]);
        Assert.All(["m", "m.zip"], path =>
        {
            LoadedMaterial loaded = MaterialFiles.Read(_folder[path]);
            Assert.Equal(story, Describe(loaded));
            AssertIsTheRelief(loaded.Material.Height);
        });
    }

    [Theory]
    [InlineData("rock_albedo.png=rgb rock_depth.png=o "
        + "texture_rock_albedo.png=rgb texture_rock_depth.png=h texture_rock_normal.png=xyz",
        "texture_rock_depth.png", "height=texture_rock_depth.png color=texture_rock_albedo.png normal=texture_rock_normal.png")]
    [InlineData("rock_albedo.png=rgb rock_depth.png=h "
        + "texture_rock_albedo.png=rgb texture_rock_depth.png=o texture_rock_normal.png=xyz",
        "rock_depth.png", "height=rock_depth.png color=rock_albedo.png")]
    [InlineData("a/w_color.png=rgb a/w_height.png=o b/w_color.png=rgb b/w_height.png=h", "b/w_height.png",
        "height=b/w_height.png color=b/w_color.png")]
    [InlineData("w_color_01.png=rgb w_height_01.png=o w_color_02.png=rgb w_height_02.png=h", "w_height_02.png",
        "height=w_height_02.png color=w_color_02.png")]
    [InlineData("iron.png=rgb iron_n.png=xyzo raw_iron.png=rgb raw_iron_n.png=xyzh", "raw_iron_n.png",
        "height=raw_iron_n.png:a color=raw_iron.png normal=raw_iron_n.png")]
    [InlineData("crate1_h.png=h crate1a_d.png=rgb crate1b_d.png=rgb crate10_d.png=rgb wall1_h.png=o", "crate1_h.png",
        "height=crate1_h.png color=crate1a_d.png !borrowed-map")]
    [InlineData("wall.png=rgb wall_NH.png=xyzh", "wall_NH.png", "height=wall_NH.png:a color=wall.png normal=wall_NH.png")]
    [InlineData("a_n.png=xyz a_ord.png=roh", "a_ord.png",
        "height=a_ord.png:b normal=a_n.png roughness=a_ord.png:g occlusion=a_ord.png:r")]
    [InlineData("a_n.png=xyz a_relief.png=h b_n.png=xyz", "a_relief.png", "height=a_relief.png normal=a_n.png")]
    [InlineData("x_couleur.png=rgb x_normale.png=xyz x_relief.png=h", "x_relief.png",
        "height=x_relief.png color=x_couleur.png normal=x_normale.png !guessed-map")]
    public void ANamedHeightGivesItsReliefChannelAndItsOwnMaterial(string listing, string height, string story)
    {
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Painted(listing), new() { Height = height });
        Assert.Equal(story, Describe(loaded));
        AssertIsTheRelief(loaded.Material.Height);
    }

    [Theory]
    [InlineData("bricks_n.png=xY1h", "height=bricks_n.png:a normal=bricks_n.png")]
    [InlineData("scan.png=xyzh", "height=scan.png:a normal=scan.png")]
    [InlineData("scan.png=rgbh", "height=scan.png:a color=scan.png !unconfirmed-height")]
    [InlineData("scan.png=hhho", "height=scan.png")]
    [InlineData("scan.png=xyz", "height=scan.png !not-a-height")]
    [InlineData("a_normal_roughness.png=xyzo", "height=a_normal_roughness.png !not-a-height")]
    public void ALoneFileGivesTheChannelThatHoldsRelief(string listing, string story) =>
        Assert.Equal(story, Describe(MaterialFiles.Read(Path.Combine(_folder.Painted(listing), listing.Split('=')[0]))));

    [Theory]
    [InlineData("a.png=rgb a_n.png=xY1h a_s.png=r00 b.png=rgb b_n.png=xY1h b_s.png=r00", 2)]
    [InlineData("a_d.png=rgb a_n.png=xyzh b_d.png=rgbh b_n.png=xyz c_d.png=rgbc c_n.png=xyz", 2)]
    [InlineData("a_MaskMap.png=0rhg a_Normal.png=xyz b_MaskMap.png=0rhg b_Normal.png=xyz", 2)]
    [InlineData("a_bump.png=xyz b_bump.png=h c_bump.png=xyzh", 2)]
    [InlineData("a_d.png=rgbo a_n.png=xyz b_d.png=rgbh b_n.png=xyz", 1)]
    [InlineData("a_MaskMap.png=0rhg a_BaseColor.png=rgb", 1)]
    [InlineData("a_normal.png=h a_color.png=rgb", 1)]
    public void EachNameThatAnErrorOffersWorksWhenTyped(string listing, int count)
    {
        string folder = _folder.Painted(listing);
        string message = Assert.Throws<InputException>(() => MaterialFiles.Load(folder)).Message;
        string[] offers = [.. Regex.Matches(message, @"'([\w.]+\.png(:\w)?)'").Select(match => match.Groups[1].Value)];

        Assert.Equal(count, offers.Length);
        Assert.All(offers, offer => AssertIsTheRelief(MaterialFiles.Load(folder, new() { Height = offer }).Height));
    }

    [Theory]
    [InlineData("a_n.png=xyz a_MaskMap.png=0rog")]
    [InlineData("a_n.png=xyz a_ao.png=h")]
    [InlineData("a_color.png=rgb a_bump.png=xyz")]
    [InlineData("a_color.png=rgb a_n.png=1yzx")]
    [InlineData("a_diffspec.png=rgbo")]
    public void WhatIsNoHeightIsNotTakenForOne(string listing) =>
        Assert.Contains(
            "no height map", Assert.Throws<InputException>(() => MaterialFiles.Load(_folder.Painted(listing))).Message);

    [Theory]
    [InlineData("xy0", "")]
    [InlineData("xY0", "")]
    [InlineData("yyyx", "")]
    [InlineData("1yyx", "")]
    [InlineData("0Yzx", "")]
    [InlineData("xy", "")]
    [InlineData("yx", "")]
    [InlineData("XVZ", " !gamma-normal")]
    public void NormalsAreTheSameInEveryPacking(string channels, string warning)
    {
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Painted($"a_height.png=h a_normal.png={channels}"));
        Assert.Equal("height=a_height.png normal=a_normal.png" + warning, Describe(loaded));
        AssertAreTheNormals(loaded.Material.Normal);
        Assert.Equal(KnownRelief.Depth, loaded.Material.Depth, 0.002);
    }

    [Theory]
    [InlineData("oyz", "The red of")]
    [InlineData("5yz", "The red of")]
    [InlineData("x5z", "The green of")]
    public void OneChannelFittingAndTheOtherNotIsAWarning(string channels, string words) => Assert.Contains(
        words, Assert.Single(MaterialFiles.Read(_folder.Painted($"a_h.png=h a_n.png={channels}")).Findings).Message);

    [Fact]
    public void ObjectSpaceNormalsOfAWholeBodyAreNotTakenForTwoChannelOnes()
    {
        _folder.With(("a_h.png", Paint("h")), ("a_n.png", KnownRelief.Png(64, (u, v) =>
            [0.5f + float.SinPi(v) * float.CosPi(2 * u) / 2, 0.5f + float.CosPi(v) / 2,
                0.5f + float.SinPi(v) * float.SinPi(2 * u) / 2])));
        Assert.Contains("!not-a-normal", Describe(MaterialFiles.Read(_folder.Root)));
    }

    [Fact]
    public void PlanksFitOneWayOnlyAndGetNoWarning()
    {
        static float Planks(float u, float v) => 0.5f + 0.4f * MathF.Sin(MathF.Tau * 4 * v);
        _folder.With(("a_h.png", KnownRelief.Height(at: Planks)), ("a_nor_gl.png", KnownRelief.Normals(at: Planks)));
        Assert.Empty(MaterialFiles.Read(_folder.Root).Findings);
    }

    [Theory]
    [InlineData("a_h.png", "a_nor_dx.png", Polarity.Height, true)]
    [InlineData("a_h.png", "a_n.png", Polarity.Depth, true)]
    [InlineData("a_depth.png", "a_n.png", Polarity.Depth, false)]
    public void AWeakFitNeverTurnsAHeightOverWithoutAWarning(string name, string normal, Polarity polarity, bool warns)
    {
        _folder.With((name, KnownRelief.Height(at: (u, v) => 0.45f * KnownRelief.Inverse(u, v) + 0.55f * Other(u, v))),
            (normal, Paint("xyz")));
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Root);

        Assert.InRange(loaded.Detection.Fit!.Red, -0.5, -0.2);
        Assert.Equal((polarity, GreenConvention.Gl), (loaded.Detection.Polarity.Value, loaded.Detection.Green!.Value.Value));
        Assert.Equal(warns, loaded.Findings.Any(finding => finding.Remedy.Contains("`polarity: depth`")));
        Assert.Empty(MaterialFiles.Read(_folder.Root, new() { Polarity = Polarity.Height }).Findings);
    }

    [Fact]
    public void ARecessedLampWhoseTubeBulgesIsNotTurnedOver()
    {
        static float Tube(float u, float v) => MathF.Abs(u - 0.5f) < 0.15f && MathF.Abs(v - 0.5f) < 0.4f ? 1 : 0;
        static float Lit(float u, float v) => 0.35f * MathF.Sqrt(MathF.Max(1 - MathF.Pow((u - 0.5f) / 0.16f, 2), 0)) * Tube(u, v)
            + MathF.Min(MathF.Min(u, 1 - u) / 0.12f, 1);
        _folder.With(("light_h.png", KnownRelief.Height(128, (u, v) => 1 - 0.3f * Tube(u, v))));
        _folder.With(("light_n.png", KnownRelief.Png(128, (u, v) =>
        {
            // Differences a texel wide, so that the tube's ends show.
            const float Texel = 1f / 128;
            var normal =
                Vector3.Normalize(new(Lit(u - Texel, v) - Lit(u + Texel, v), Lit(u, v - Texel) - Lit(u, v + Texel), 20 * Texel));
            return [normal.X / 2 + 0.5f, normal.Y / 2 + 0.5f, normal.Z / 2 + 0.5f];
        })));
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Root);

        Assert.InRange(loaded.Detection.Fit!.Red, -0.5, -0.2);
        Assert.Equal(Polarity.Height, loaded.Detection.Polarity.Value);
        Assert.Contains("`polarity: ", Assert.Single(loaded.Findings).Remedy);
    }

    [Fact]
    public void ADamagedFileThatNoNameCallsForIsPassedOver()
    {
        _folder.With(("a_height.png", Paint("h")), ("a_notes.png", [1, 2, 3]));
        Assert.Equal("height=a_height.png", Describe(MaterialFiles.Read(_folder.Root)));
    }

    [Theory]
    [InlineData(-0.001, -0.5, "red at +0.00, green at -0.50")]
    [InlineData(0.996, -0.0, "red at +1.00, green at +0.00")]
    public void ACorrelationHasOneSign(double red, double green, string text) =>
        Assert.Equal(text, new SlopeFit(red, green, 0, 0, 100).ToString());
}
