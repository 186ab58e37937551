-- Counts words drawn from a vocabulary.
local words = {}
for i = 1, 5000 do words[i] = "word" .. (i - 1) end
local counts = {}
local seed = 1
for _ = 1, 2500000 do
  seed = (seed * 75 + 74) % 65537
  local word = words[seed % 5000 + 1]
  counts[word] = (counts[word] or 0) + 1
end
for _, word in ipairs(words) do io.write(word, " ", counts[word], "\n") end
