local names = {"owl", "kite", "heron", "wren", "curlew", "swift", "tern"}
local total = 0
for i = 0, 249999 do
  local line = "row " .. i
  for j = 0, 11 do line = line .. "," .. names[(i + j) % 7 + 1] end
  total = total + #line
  if i % 1000 == 0 then print(line) end
end
print(total)
