#!/usr/bin/env bash
# tests/windows/program.sh ZIP LINUX_PROGRAM: unpacks the zip, and tries the program under Wine.
set -euo pipefail
trap 'echo "failed at line $LINENO: $BASH_COMMAND"' ERR
project=$(cd "$(dirname "$0")/../.." && pwd)
source "$(dirname "$0")/../support/display.sh"
linux=$2
# Without a window manager, Wine loses track of which window has the keys.
openbox 2>/dev/null &
unzip -q "$1" -d "Программы ✓"
exe=$work/"Программы ✓/spanline/spanline.exe"
spanline() { wine "$exe" "$@"; }
on_windows() { winepath --windows "$1"; }
# Runs a command that must fail with this status, and say this.
refuses() {
  local status=0
  spanline "${@:3}" 2>errors || status=$?
  [ "$status" -eq "$1" ] && grep -qF -- "$2" errors
}
# Runs a command here and on Linux, which must both succeed and print the same bytes.
prints_the_same() {
  spanline "$@" >windows.out
  "$linux" "$@" >linux.out
  cmp windows.out linux.out
}
window_named() { xdotool search --name "$1"; }
focus() { xdotool search --name "$1" windowactivate; }
# Presses a key until the program that was started last has ended, and returns its status.
end_by() {
  # shellcheck disable=SC2317  # `await` calls it.
  has_ended() { xdotool sleep 0.3 key "$1" sleep 0.3 && ! kill -0 $!; }
  await has_ended "$1"
  wait $!
}
no_window_named() { ! window_named "$1"; }

echo "It needs only Windows' own libraries, and carries its licences."
libraries=$(x86_64-w64-mingw32-objdump -p "$exe" | sed -n 's/.*DLL Name: //p')
[ -n "$libraries" ]
if grep -viE '^(advapi32|gdi32|imm32|kernel32|msvcrt|ole32|oleaut32|setupapi|shell32|user32|version|winmm)\.dll$' <<<"$libraries"; then exit 1; fi
grep -q 'Sam Lantinga' "${exe%/*}/licences.txt"

echo "Each instruction set draws Linux's bytes, and standard output is binary."
views=("" "--preset vga --time 3.7" "--camera 3 --mapping quadratic --filter bilinear --fog 50%"
  "--camera 2 --preset psx --view error" "--camera 4 --tolerance 2 --light shaded --filter dither")
for simd in $("$linux" --help | sed -n 's/.*--simd auto|\([a-z0-9_|]*\).*/\1/p' | tr '|' ' '); do
  for view in "${views[@]}"; do
    read -ra options <<<"$view --size 400x250 --simd $simd -o -"
    prints_the_same render "${options[@]}"
  done
done
[ "$simd" = scalar ]

echo "It prints, and returns its status, as on Linux."
cp "$project"/tests/fixtures/{draco.gltf,meshopt.gltf,grey.png,two.webp,floor.pak} .
for scene in draco.gltf meshopt.gltf two.webp floor.pak; do
  prints_the_same info "$scene" --json
done
prints_the_same info "$work/floor.pak"
refuses 2 '--span: "0" is not' render --span 0 -o a.png
refuses 1 'нет.obj: cannot read' info нет.obj

echo "Names may have any letters, a drive and backslashes."
mkdir -p 模型/é
cp "$project"/examples/wall.{mtl,png} 模型/é
cp "$project"/examples/wall.obj 模型/é/стена.obj
spanline render "$(on_windows 模型/é/стена.obj)" -o '模型\снимок.png'
"$linux" render 模型/é/стена.obj -o 模型/linux.png
cmp 模型/снимок.png 模型/linux.png
spanline render --from "$(on_windows 模型/снимок.png)" -o 模型/again.png
cmp 模型/again.png 模型/linux.png

echo "A GIF and a sheet have Linux's bytes."
cp "$project"/tests/fixtures/animated.gltf .
film=(render animated.gltf --animation Bend --size 64x48)
"$linux" "${film[@]}" -o bend.gif
"$linux" "${film[@]}" --sheet -o bend.png
linux_sums=$(cksum bend.*)
rm bend.*
spanline "${film[@]}" -o bend.gif
spanline "${film[@]}" --sheet -o bend.png
[ "$(cksum bend.*)" = "$linux_sums" ]

echo "A picture is replaced whole, and nothing else is."
spanline render --size 64x64 -o '模型\снимок.png'
cmp 模型/снимок.png <("$linux" render --size 64x64 -o -)
refuses 2 'would overwrite a file of the scene' render 模型/é/стена.obj -o '模型\É\WALL.PNG'
refuses 2 'is a folder' render -o "模型\\"
chmod a-w 模型/linux.png
refuses 2 'is read-only' render -o 模型/linux.png
spanline render --size 64x64 --frames 2 -o NUL 2>errors
[ -z "$(find . -name '.spanline-*' -o -iname 'NUL*')" ]

echo "The window flies, saves screenshots, and watches its scene."
printf 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' >треугольник.obj
spanline треугольник.obj --watch --screenshot-dir "снимки\\" 2>errors &
await focus ' - exact$'
xdotool sleep 1 keydown Left sleep 0.3 keyup Left key 5
await window_named ' - span 16$'
xdotool key p
await test -s снимки/spanline-001.png
"$linux" render --from снимки/spanline-001.png -o снимки/linux.png
cmp снимки/spanline-001.png снимки/linux.png
# This save has the old size, and falls in the same second.
printf 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n' >saved
touch -d "@$(stat -c %Y треугольник.obj).999" saved
mv saved треугольник.obj
await grep треугольник.obj errors
end_by ctrl+q

# As Explorer does, `start` gives the program a console of its own, and whole paths.
echo "From its icon it opens what is dropped there, and shows an error in a box."
from_icon() { wine start /wait "$(on_windows "$exe")" "$@" & }
from_icon
await window_named '^Spanline - demo - exact$'
await no_window_named 'spanline\.exe'
await focus '^Spanline - demo'
end_by ctrl+q
cp "$project"/examples/wall.obj 模型/é
from_icon "$(on_windows 模型/é/wall.png)" "$(on_windows 模型/é/wall.obj)"
await focus '^Spanline - wall - exact$'
xdotool sleep 1 key p
await test -s spanline-001.png
end_by ctrl+q
grep -aq 'wall\.obj' spanline-001.png
echo hello >notes.txt
from_icon "$(on_windows notes.txt)"
await window_named '^Spanline$'
status=0
end_by Return || status=$?
[ $status -eq 1 ]
