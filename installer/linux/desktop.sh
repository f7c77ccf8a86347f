#!/bin/sh
# Add the heavyspot in this folder to your desktop's menu and PATH, or take it off again.
# The program stays where it is, and your library is never touched.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/heavyspot.desktop
kind=$data/mime/packages/heavyspot.xml
drawn=$data/icons/hicolor/scalable/apps/heavyspot.svg
small=$data/icons/hicolor/48x48/apps/heavyspot.png
link=$HOME/.local/bin/heavyspot

case ${1:-} in
add)
    for file in "$entry" "$kind" "$drawn" "$small" "$link"; do mkdir -p "$(dirname "$file")"; done
    # A desktop entry escapes twice: once for its quoting, and once more as a string.
    quoted=$(printf '%s' "$here/heavyspot" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/desktop/heavyspot.desktop"; printf 'Exec="%s" %%f\n' "$quoted"; } >"$entry"
    cp "$here/desktop/heavyspot.xml" "$kind"
    cp "$here/desktop/heavyspot.svg" "$drawn"
    cp "$here/desktop/heavyspot.png" "$small"
    if [ -e "$link" ] && [ "$(readlink "$link")" != "$here/heavyspot" ]; then
        echo "$link is another heavyspot, and is left as it is."
    else
        ln -sf "$here/heavyspot" "$link"
    fi
    echo "heavyspot is in the menu. If you move this folder, run this again."
    ;;
remove)
    rm -f "$entry" "$kind" "$drawn" "$small"
    if [ "$(readlink "$link")" = "$here/heavyspot" ]; then rm "$link"; fi
    echo "heavyspot is off the menu, and this folder can be deleted. Your library stays."
    ;;
*)
    echo "Usage: $0 add|remove" >&2
    exit 2
    ;;
esac
# A desktop that lacks these tools reads the files themselves.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
