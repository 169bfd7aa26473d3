# What the output of `solvers --json` lets a caller do. $release holds the release's output.

.solvers[] | .family as $family
| "\($family) has the default algorithm \(.algorithms[0].name)",
  "\($family) has the algorithm \(.algorithms[].name)",
  (.parameters[] | .name as $name
    | "\($family) has the parameter \($name)",
      "\($family): \($name) " + (
        "is of \(.kind)",
        "may be \(.choices[])",
        (.columns | to_entries[] | "has the column \(.value) at \(.key)"),
        (select(.defaultValue != "") | "is \(.defaultValue) by default"),
        (select(.required | not) | "may be left out"),
        (select(.forSolve) | "is for solve"),
        (select(.forEvaluate) | "is for evaluate"),
        (($release[0].solvers[] | select(.family == $family).parameters[] | select(.name == $name)) as $old
          | (select((.minimum // -infinite) <= ($old.minimum // -infinite)) | "may be as small as ever"),
            (select((.maximum // infinite) >= ($old.maximum // infinite)) | "may be as large as ever"))))
