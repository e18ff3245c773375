# Part of draw-pictures.sh, whose functions it uses: the pictures of the tutorial, how-it-works, choosing and troubleshooting.

low=(--size 210x180 --eye 0.05,0.11,0.5 --target 0,-0.03,0.13 --fov 26 --lod off)
for technique in normal parallax offset-limited exact; do
    panel "$technique" cobbles "${low[@]}" --technique "$technique" --shadows off
done
sheet fails-offset 4

fins=(steps --size 280x180 --eye 0.2,0.1,0.06 --target 0.25,-0.03,-0.14 --fov 30 --lod off --shadows off)
for technique in steep occlusion relief; do
    panel "$technique, 8 layers" "${fins[@]}" --technique "$technique" --layers 8
done
sheet fails-layers 3

panel "cone, tolerance 8" "${fins[@]}" --technique cone --tolerance 8
panel "cone, tolerance 1" "${fins[@]}" --technique cone
panel "exact" "${fins[@]}"
sheet fails-cone 3

for shadows in off hard soft; do
    panel "shadows $shadows" steps --size 280x180 --eye -0.2,0.4,0.1 --target -0.25,-0.04,-0.25 --fov 22 --sun -1,0.35,-0.2 \
        --sun-size 12 --shadows "$shadows"
done
sheet shadows 3

echo '{ "version": 1, "objects": [{ "mesh": "plane", "size": 80, "material": "cobbles" }] }' >"$work/street.json"
street=("$work/street.json" --size 420x200 --eye 0,0.3,39 --target 0,0,37.9 --fov 36)
panel "a street" "${street[@]}"
panel "--view lod" "${street[@]}" --view lod
sheet lod 2

panel "occlusion, 8-32 layers" "${fins[@]}" --technique occlusion --view error
panel "cone, tolerance 2" "${fins[@]}" --technique cone --tolerance 2 --view error
panel "cone, tolerance 1" "${fins[@]}" --technique cone --view error
sheet errors 3

# Each symptom is made from the bricks' own height, spoiled as a download might be.
relievo bake bricks --maps normal-height -o "$work"
convert "$work/bricks_normal_height.baked.png" -alpha extract -depth 16 "$work/height.png"
spoil() { convert "$work/height.png" "${@:2}" -depth 16 "$work/$1.png"; }
wall=(bricks --size 280x180 --eye 0.14,0.26,0.3 --target 0,-0.01,0.03 --fov 30 --sun -1,0.6,0.2)

spoil inverted -negate
panel "inside out" "${wall[@]}" --height "$work/inverted.png" --polarity height --depth 0.035
panel "--polarity depth" "${wall[@]}" --height "$work/inverted.png" --polarity depth --depth 0.035
sheet inside-out 2

column=(cobbles --mesh cylinder --tiling 0.667 --depth 0.09 --size 280x180 --eye 0,0.1,1.8 --target 0.3,0,0 --fov 17 --sun 0.6,0.5,0.7)
panel "stones slide round the edge" "${column[@]}"
panel "--silhouettes on" "${column[@]}" --silhouettes on
sheet swimming 2

panel "--depth 0.15" "${wall[@]}" --depth 0.15
panel "--depth 0.035" "${wall[@]}" --depth 0.035
sheet stretched 2

spoil tilted \( -size 1024x1024 gradient: \) -evaluate-sequence mean
border=(--size 280x180 --eye 0.2,0.26,-0.3 --target 0,-0.02,0 --fov 30 --sun -0.4,0.5,0.8 --tiling 2 --depth 0.035)
spoil level -evaluate multiply 0.5
panel "a height that does not tile" bricks "${border[@]}" --height "$work/tilted.png"
panel "the same without its slope" bricks "${border[@]}" --height "$work/level.png"
sheet seams 2

close=(cobbles --size 280x180 --eye 0.03,0.09,0.42 --target 0,-0.02,0.14 --fov 22 --sun -1,0.6,0.2 --lod off)
relievo bake cobbles --maps normal-height -o "$work"
convert "$work/cobbles_normal_height.baked.png" -alpha extract +dither -posterize 20 -depth 16 "$work/coarse.png"
panel "too few layers" "${close[@]}" --technique steep --layers 5
panel "too few levels in the map" "${close[@]}" --height "$work/coarse.png" --depth 0.05
panel "cone, 16 bits" "${close[@]}" --technique cone
sheet terraces 3

# The cross-sections and the tutorial's wall come from the tests that check them.
RELIEVO_PICTURES=$work dotnet test -c Release --filter 'HowItWorksTests|TutorialTests'
cp "$work"/section-*.svg docs/images
panels=(-label "relievo render" "$work/tutorial-wall.png" -label Godot "$work/tutorial-godot.png")
mogrify -resize 420x "$work"/tutorial-*.png
sheet tutorial 2
