#!/usr/bin/env bash
# Redraws every picture in docs/images, in about a quarter of an hour on two cores. Commit only those that visibly change.
# It needs ImageMagick, a font, Chromium, npm, xvfb, xdotool, glslang-tools and mesa-vulkan-drivers.
set -euo pipefail
cd "$(dirname "$0")/.."
dotnet build -c Release src/Relievo.Cli -v q
relievo() { dotnet src/Relievo.Cli/bin/Release/net10.0/Relievo.Cli.dll "$@" >/dev/null; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p docs/images

# `panel LABEL ARGUMENTS...` draws one picture; `sheet NAME COLUMNS` joins those drawn since the last sheet.
panels=()
panel() {
    local file="$work/${#panels[@]}.png" label=$1
    shift
    relievo render "$@" --samples 9 -o "$file"
    panels+=(-label "$label" "$file")
}
sheet() {
    montage -background '#202020' -fill white -pointsize 14 "${panels[@]}" -tile "$2x" -geometry +2+2 -quality 85 "docs/images/$1.jpg"
    panels=()
}

relievo render courtyard -o "$work/courtyard.png"
convert "$work/courtyard.png" -quality 82 docs/images/courtyard.jpg
relievo render canyon --size 960x540 -o "$work/canyon.png"
convert "$work/canyon.png" -quality 82 docs/images/canyon.jpg

for technique in normal steep occlusion exact; do
    panel "$technique" steps --technique "$technique" --size 440x280 --eye 0.08,0.17,0.56 --target -0.02,-0.03,0.2 --lod off
done
sheet techniques 2

cat >"$work/ball.json" <<'SCENE'
{
  "version": 1,
  "objects": [
    { "mesh": "plane", "material": "cobbles" },
    { "mesh": "sphere", "material": "plain", "scale": 0.2, "position": [0, -0.02, 0] },
  ],
}
SCENE
ball=("$work/ball.json" --size 300x220 --eye 0.03,0.4,0.42 --target 0.05,-0.02,0 --sun -0.8,0.4,0.1 --depth 0.08)
panel "occlusion, no depth write, no shadows" "${ball[@]}" --technique occlusion --depth-write off --shadows off
panel "exact" "${ball[@]}"
panel "real geometry" "${ball[@]}" --technique displaced
sheet contact 3

for subject in "cobbles --mesh cylinder --tiling 0.667 --depth 0.09" "bricks --mesh cube --tiling 0.5 --depth 0.1"; do
    read -ra shape <<<"$subject --size 300x300 --eye -0.9,0.8,2.3 --target 0,-0.03,0 --sun -0.5,0.6,0.7"
    panel "silhouettes off" "${shape[@]}"
    panel "silhouettes on" "${shape[@]}" --silhouettes on
    panel "real geometry" "${shape[@]}" --technique displaced
done
sheet silhouettes 3

for material in bricks cobbles steps ashlar carved tiles roof leaves ripple sandstone gravel sand; do
    panel "$material" "$material" --size 300x200 --eye 0.1,0.55,0.55 --target 0,-0.04,0.07 --fov 30
done
sheet built-ins 3

npm ci --ignore-scripts --prefix tests/engines
source docs/draw-lessons.sh

# The viewer, on a virtual display (xvfb, xdotool). A screenshot's path is printed once the picture is whole.
cat >"$work/viewer.sh" <<'SCRIPT'
dotnet src/Relievo.Cli/bin/Release/net10.0/Relievo.Cli.dll view cobbles --size 980x680 -o "$1" \
    --eye 0.05,0.2,0.66 --target 0,-0.07,0.17 --layers 6-12 | {
    xdotool search --sync --onlyvisible --name 'cobbles - Relievo' windowmove 0 0 windowfocus
    xdotool key shift+5 mousemove 640 250 sleep 1 click 1 key F12
    read -r _ && sleep 30 && xdotool key Escape click 1 sleep 10
    import -window root -quality 85 docs/images/viewer.jpg
    xdotool key ctrl+q
}
SCRIPT
xvfb-run -a -s '-screen 0 1280x680x24' bash "$work/viewer.sh" "$work"

# The report's page needs Chromium, which will not start as root with its sandbox.
relievo compare bricks -o "$work/report"
browser=(chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --user-data-dir="$work/profile" --hide-scrollbars)
if ((EUID == 0)); then browser+=(--no-sandbox); fi
"${browser[@]}" --window-size=1008,1620 --screenshot="$work/page.png" "file://$work/report/compare.html" 2>/dev/null
convert "$work/page.png" -crop 1008x1330+0+245 -resize 70% -quality 82 docs/images/compare.jpg

# The chart must show the materials that docs/performance.md names. Without them the benchmark would measure the built-ins.
if [[ -d ${RELIEVO_DATA:-../shared/data}/materials ]]; then
    dotnet run -c Release --project benchmarks -- curves --output="$work" >/dev/null
    cp "$work/cost.svg" docs/images/cost.svg
else
    echo "cost.svg is kept: set RELIEVO_DATA to the folder that holds the benchmark's materials." >&2
fi

# The engines' pictures come from the tests that run them, which need Chromium and the npm packages of tests/engines.
RELIEVO_PICTURES=$work dotnet test -c Release --filter EnginePictures
mogrify -resize 440x "$work"/courtyard*.png
panels=(-label "relievo render" "$work/courtyard.png" -label "Godot, Compatibility" "$work/courtyard-godot.png"
    -label "three.js, WebGLRenderer" "$work/courtyard-webgl.png" -label "three.js, WebGPURenderer" "$work/courtyard-webgpu.png")
sheet engines 2
for shape in cylinder cube; do
    panels+=(-label "real geometry" "$work/$shape.png" -label "silhouettes in Godot" "$work/$shape-godot.png")
done
sheet godot-silhouettes 4
