-- The steps that it takes to draw the Mandelbrot set.
local steps = 0
for row = 0, 399 do
  for column = 0, 399 do
    local cx, cy = column / 160.0 - 2.0, row / 160.0 - 1.25
    local x, y, n = 0.0, 0.0, 0
    while n < 100 and x * x + y * y <= 4.0 do
      x, y = x * x - y * y + cx, 2.0 * x * y + cy
      n = n + 1
    end
    steps = steps + n
  end
end
print(steps)
