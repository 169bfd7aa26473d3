# Each field of a JSON document with its type, and each column of its tables with its place.

def shape($path):
  "\($path) is \(if type == "array" or type == "object" then "an" else "a" end) \(type)",
  if type == "object" then
    to_entries[] | .key as $key | .value | shape("\($path).\($key)")
  elif type != "array" then empty
  # Notes may come and go, and a later release may answer what this one refused.
  elif $path | test("[.]notes$") or (. == ".refused" and $refusals == "") then empty
  elif $path | test("[.]tables.*[.]columns$") then
    to_entries[] | "\($path) has \(.value) at \(.key)"
  elif ($path | test("[.](tables|runs)$")) and all(type == "object") then
    .[] | shape("\($path)[\(.name // .algorithm)]")
  else
    .[] | shape("\($path)[]")
  end;

shape("")
