BEGIN {
  split("owl kite heron wren curlew swift tern", names)
  total = 0
  for (i = 0; i < 250000; i++) {
    line = "row " i
    for (j = 0; j < 12; j++) line = line "," names[(i + j) % 7 + 1]
    total += length(line)
    if (i % 1000 == 0) print line
  }
  print total
}
