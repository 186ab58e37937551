BEGIN {
  total = 0
  for (i = 0; i < 2500; i++) {
    for (j = 0; j < 2500; j++) {
      total += i * j % 7 + j
      if (total > 1000000) total -= 1000000
    }
  }
  print total
}
