# shellcheck shell=bash disable=SC2016,SC2154
# Lays out the products to compare. Each is an unpacked archive, with the testkit's jar in sdk/.

# unpack CHECKOUT FOLDER
unpack() {
  cp -R "$1"/dist/target/product/grapevine-* "$2"
  rm -rf "$2/cache"
  # The archive of 1.0 has no testkit.
  mkdir -p "$2/sdk"
  cp "$1"/plugins/sdk/testkit/target/grapevine-testkit-*.jar "$2/sdk"
}

copy_today() {
  unpack . "$1"
}

# build_release COMMIT FOLDER also lists the interfaces that the release told plugins to leave alone.
build_release() {
  local source=$scratch/source-$1
  git cat-file -e "$1^{commit}" 2>/dev/null || git fetch --quiet origin "$1"
  mkdir -p "$source" "$(dirname "$2")"
  git archive "$1" | tar -x -C "$source"
  (cd "$source" &&
    mvn -B -q package -pl dist,plugins/sdk/testkit -am -Dquick -Dmaven.test.skip -Darchive.skip)
  rm -rf "$2.part"
  unpack "$source" "$2.part"
  grep -rl 'never implement' "$source"/plugins/sdk/*/src/main/java |
    sed 's|.*/src/main/java/||; s|[.]java$||; s|/|.|g' >"$2.part/sdk/not-for-plugins"
  mv "$2.part" "$2"
}

# copy_broken PRODUCT FOLDER renames things in all classes at once, as a careless refactoring would.
# The copy still works by itself. A name keeps its length, which the class file records.
copy_broken() {
  local name jar renames=() classes=$scratch/classes
  for name in ofWholeSamples listSolvers checkpoint 'grapevine\.v1\.SolverService' \
    '\x00\x08evaluate' --time-limit opim-c truth-delay certified_ratio 'priceOfFairness' \
    'optimum at most' GRPVGRPH GRPVJOBS; do
    renames+=("s/(${name%?})${name: -1}/\${1}X/g;")
  done
  # The table, in the one class that makes it, and not the flag of the same name.
  renames+=('s/membership/membershiX/ if $ARGV =~ /TargetGroups/;')
  cp -R "$1" "$2"
  for jar in "$2"/{lib,plugins,sdk}/grapevine*.jar; do
    unzip -q "$jar" '*.class' -d "$classes"
    find "$classes" -name '*.class' -exec perl -0777 -pi -e "${renames[*]}" {} +
    (cd "$classes" && zip -q -1 -r "$jar" .)
    rm -r "$classes"
  done
  sed -i 's/ certified_ratio =/ ratio =/; s/ stats = 13/ stats = 99/' \
    "$2/proto/grapevine/v1/result.proto"
}
