# The steps that it takes to draw the Mandelbrot set.
BEGIN {
  steps = 0
  for (row = 0; row < 400; row++) {
    for (column = 0; column < 400; column++) {
      cx = column / 160.0 - 2.0
      cy = row / 160.0 - 1.25
      x = 0.0
      y = 0.0
      n = 0
      while (n < 100 && x * x + y * y <= 4.0) {
        t = x * x - y * y + cx
        y = 2.0 * x * y + cy
        x = t
        n++
      }
      steps += n
    }
  }
  print steps
}
