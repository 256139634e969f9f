#
# With --dry-run it shows what it would change. Otherwise it writes the script that undoes the fix beside itself.
# Where it cannot make every cut, it makes none.
set -eu

fail() {
  echo "$0: $1" >&2
  exit 1
}

case $* in
  '') mode=install ;;
  --dry-run) mode=show ;;
  *) fail 'The only option is --dry-run.' ;;
esac
[ -f "$0" ] || fail 'Save this script as a file, and run that.'
undo=${0%.sh}-undo.sh
[ "$mode" = show ] || [ ! -e "$undo" ] || fail "$undo exists, so the fix may be installed already. Nothing was changed."

work=$(mktemp -d)
touch "$work/install" "$work/undo-modules" "$work/undo-booleans"
state=unchanged

leave() {
  case $state in
    unchanged) echo 'Nothing was changed.' >&2 ;;
    refused) rm -f -- "$undo" && echo 'Nothing was changed.' >&2 ;;
    partial)
      # The booleans may be the very thing that failed, so the modules are restored whatever becomes of them.
      sh "$work/undo-booleans" || echo 'Check the booleans with getsebool: they could not be set back.' >&2
      if sh -e "$work/undo-modules"; then
        rm -f -- "$undo"
        echo 'The fix was taken back.' >&2
      else
        echo "The fix is only partly installed. To take it back, run: sh $undo" >&2
      fi
      ;;
  esac
  rm -rf "$work"
}
trap leave EXIT
trap 'exit 1' HUP INT TERM

remember_booleans() {
  settings=
  for name; do
    value=$(getsebool "$name") || fail "The boolean $name cannot be read."
    value=${value#*--> }
    settings="$settings $name=${value%% *}"
  done
  echo "setsebool -P$settings" > "$work/undo-booleans"
}

# semodule makes all the changes of one command, or none.
begin_changes() {
  [ "$mode" = install ] || exit 0
  {
    printf '%s\n' '#!/bin/sh' '# Undoes a fix from Leakpath. Undo any later fix first.' 'set -e'
    cat "$work/undo-booleans" "$work/undo-modules"
    echo 'rm -- "$0"'
  } > "$undo"
  # An interruption would leave it unknown whether semodule had finished.
  trap '' HUP INT TERM
  state=refused
  (cd "$work" && sh -e install)
  state=partial
}

finish() {
  state=done
  echo "The fix is installed. To undo it, run: sh $undo"
}
