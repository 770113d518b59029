-- A ring of particles in a gravitational wave
-- After: orbits

-- Send a packet of gravitational waves through the middle of flat space.
local packet = gcfe.packet{ energy = 1e-8, duration = 10, omega = 2 }
local sim = gcfe.minkowski{ centre = true, wave = packet }

-- A detector waits there. It is one free particle, with twelve more in a small ring around it. The
-- ring lies in the plane of the axes x and z.
local middle, ring, radius = sim:particle{ r = 0 }, {}, 1e-3
for k = 1, 12 do
  local theta = math.pi * math.min(k, 12 - k) / 6
  local phi = k > 6 and math.pi or 0
  ring[k] = sim:particle{ r = radius, theta = theta, phi = phi }
end
sim:evolve(1.6)

-- None of them feels a force, but their distances change. The strain is the part by which an arm
-- grows. Whenever the arm along z grows, the one along x shrinks, by half as much in this wave.
local function strain(particle)
  local places, h = middle:separation(particle), {}
  for i, x in ipairs(places) do
    h[i] = math.sqrt(x[1]^2 + x[2]^2 + x[3]^2) / radius - 1
  end
  return h
end
local along_z, along_x = strain(ring[12]), strain(ring[3])
gcfe.plot{
  { y = along_z, label = "along z" }, { y = along_x, label = "along x" },
  x = middle.tau, xlabel = "proper time", ylabel = "strain",
}

-- Here is the ring when the arm along z is longest, and when it is shortest. The change is drawn
-- far larger than it is.
local long, short = 1, 1
for i, h in ipairs(along_z) do
  long = h > along_z[long] and i or long
  short = h < along_z[short] and i or short
end
local function shape(i, label)
  local x, z = {}, {}
  for k = 0, 12 do
    local h = strain(ring[(k - 1) % 12 + 1])[i]
    local size = 1 + 0.3 * h / along_z[long]
    x[k + 1] = size * math.sin(math.pi * k / 6)
    z[k + 1] = size * math.cos(math.pi * k / 6)
  end
  return { x = x, y = z, label = label, style = "linespoints" }
end
gcfe.plot{
  shape(1, "before"), shape(long, "longest"), shape(short, "shortest"),
  aspect = "equal", xlabel = "x", ylabel = "z",
}

-- What moves them is the tide E. The equation of geodesic deviation says that the strain along an
-- arm has the acceleration -E. The middle particle's second axis lies along z.
local tau, h, i = middle.tau, along_z, long
local before = (h[i] - h[i - 1]) / (tau[i] - tau[i - 1])
local after = (h[i + 1] - h[i]) / (tau[i + 1] - tau[i])
local acceleration = 2 * (after - before) / (tau[i + 1] - tau[i - 1])
local pull = -middle.tide[i][2][2] * (1 + h[i])
print(gcfe.compare{ { "acceleration", acceleration, pull } })
