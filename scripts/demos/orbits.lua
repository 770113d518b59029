-- Orbits and light around a black hole
-- After: falling

-- Take a black hole of mass 1, with a grid that reaches to infinity.
local sim = gcfe.schwarzschild{ m = 1, nrho = 41, ntheta = 3, order = 8 }
sim:follow_scri{ to = 2 }

-- Put one planet on a circle at r = 8, and start another at r = 15, too slow for a circle. Each
-- velocity is along r, theta and phi, and that of light is 1.
local circle = sim:particle{ r = 8, velocity = "circular" }
local ellipse = sim:particle{ r = 15, velocity = { 0, 0, 0.25 } }

-- Shine two rays of light at the hole, from r = 10. The impact parameter b is the distance by which
-- a ray would miss the middle if it went straight. Take it 1% above and 1% below sqrt(27).
local function ray(b)
  local sine = b * math.sqrt(1 - 2 / 10) / 10
  local aim = { -math.sqrt(1 - sine^2), 0, sine }
  return sim:particle{ r = 10, velocity = aim }
end
local wide, close = ray(1.01 * math.sqrt(27)), ray(0.99 * math.sqrt(27))
sim:follow_scri{ to = 440 }

-- Both rays wind round the hole near r = 3, where light itself can orbit. Then one escapes, and the
-- other falls in. So from afar the hole is a black disc of radius sqrt(27), not 2.
wide:plot{ with = close }

-- Newton's ellipse would close. Here the far point moves on by half a turn, from right to left. For
-- Mercury the same effect is 43 seconds of arc in a century.
ellipse:plot{ with = circle }

-- Kepler's third law still holds for the circle, by the time of a distant clock: the square of the
-- angular speed is m / r^3. The planet's own clock runs slow, by the factor sqrt(1 - 3m / r).
local n = #circle.s
local time = circle.s[n] - circle.s[n // 2]
local turn = circle.phi[n] - circle.phi[n // 2]
local aged = circle.tau[n] - circle.tau[n // 2]
print(gcfe.compare{
  { "angular speed", turn / time, math.sqrt(1 / 8^3) },
  { "rate of its clock", aged / time, math.sqrt(1 - 3 / 8) },
})

-- Inside r = 6 no circle is stable. Start at r = 5 with a thousandth too little speed, and the
-- planet spirals in.
local speed = 0.999 * math.sqrt(1 / (5 - 2))
local doomed = sim:particle{ r = 5, velocity = { 0, 0, speed } }
sim:follow_scri{ to = 580 }
doomed:plot{}
