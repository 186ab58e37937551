# Counts words drawn from a vocabulary.
BEGIN {
  for (i = 0; i < 5000; i++) words[i] = "word" i
  seed = 1
  for (i = 0; i < 2500000; i++) {
    seed = (seed * 75 + 74) % 65537
    counts[words[seed % 5000]]++
  }
  for (i = 0; i < 5000; i++) print words[i], counts[words[i]]
}
