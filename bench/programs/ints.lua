local total = 0
for i = 0, 2499 do
  for j = 0, 2499 do
    total = total + i * j % 7 + j
    if total > 1000000 then total = total - 1000000 end
  end
end
print(total)
