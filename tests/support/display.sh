# For the tests that drive a real window: a folder to work in, an X display, and patience.
# shellcheck shell=bash
for tool in Xvfb xdotool; do
  command -v "$tool" >/dev/null || { echo "skipped: needs $tool"; exit 77; }
done
work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$work"' EXIT
cd "$work" || exit
await() {
  for _ in $(seq 600); do "$@" >/dev/null 2>&1 && return; sleep 0.05; done
  echo "gave up waiting for: $*"
  [ ! -f errors ] || cat errors
  exit 1
}
eye_of() { grep -ao '"eye":"[^"]*"' "$1"; }

# Without -noreset the server restarts when its last client leaves, and turns the next one away.
Xvfb -displayfd 3 -screen 0 800x600x24 -nolisten tcp -noreset 3>display 2>/dev/null &
await test -s display
DISPLAY=":$(cat display)"
export DISPLAY
